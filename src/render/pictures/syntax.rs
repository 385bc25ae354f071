//! A syntax tree on a sheet, in named pieces where it is too large.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::canvas::{Border, Canvas, Face, Words};
use super::phrases::{Phrase, phrases};
use crate::diagnostic::Diagnostic;
use crate::figure::names::Coiner;
use crate::figure::ruler::Ruler;
use crate::notation::formula::{Formula, Piece, Scripted};
use crate::notation::spelling::scripted;
use crate::picture::tidy::{Room, Spot, Tidy, Twig};
use crate::picture::{Area, LINE, Point, Stroke};
use crate::render::markup::{Dialect, Markup};
use crate::render::sheet::{Sheet, Size};
use crate::render::table::Entry;
use crate::term::{Sort, Term};
use crate::workspace::Workspace;

/// All in em: from one level to the next, between neighbours, between pieces, and beside a name in its frame.
const LEVEL: f32 = 2.6;
const GAP: f32 = 1.1;
const PIECE_GAP: f32 = 2.5;
const PADDING: f32 = 0.3;
/// What a piece's name adds to its height.
const CAPTION: f32 = 1.5;
/// A word that takes more of the page than this goes into the legend.
const SHARE_OF_A_WORD: f32 = 0.6;
/// Markdown shows the tree in a block of code, of as many columns to the em as this.
const COLUMNS_PER_EM: f32 = 2.3;

#[derive(Serialize)]
struct Block<'a> {
    name: &'a str,
    lines: Vec<String>,
}

struct Pieces {
    labels: Vec<Words>,
    /// By the root of each piece but the first.
    names: FxHashMap<usize, Words>,
}

fn coin(space: &Workspace<'_>, coiner: &mut Coiner, sort: Sort, number: Option<usize>) -> Piece {
    let root = space.grammar().sort(sort).names.first().map_or("X", String::as_str);
    let mut name = Scripted { primes: 0, ..scripted(root) };
    let number = number.unwrap_or_else(|| coiner.next(&name.to_string())).to_string();
    if name.sub.is_empty() && name.sup.is_empty() { &mut name.sub } else { &mut name.sup }.push_str(&number);
    Piece::Meta(Arc::new(name))
}

pub(in crate::render) fn syntax(space: &Workspace<'_>, sheet: &mut Sheet<'_>, program: Term) -> Result<(), Diagnostic> {
    let (mut nodes, page) = (phrases(space, program, sheet.options.depth)?, sheet.page);
    sheet.expect_lines(nodes.len())?;
    let (ruler, markup, width) = match sheet.dialect() {
        Dialect::Markdown => (Ruler::Columns, Markup::new(Dialect::Text, sheet.system), page.width * COLUMNS_PER_EM),
        _ => (page.ruler, sheet.markup, page.width),
    };
    let is_grid = ruler == Ruler::Columns;
    let set = |pieces: &[Piece]| Words { lines: vec![markup.line(pieces)], width: ruler.line(pieces) };

    let (mut coiner, mut legend, mut named) = (Coiner::new(space), Vec::new(), FxHashMap::default());
    let is_long = |label: &Formula| !sheet.options.no_names && ruler.line(&label.0) > width * SHARE_OF_A_WORD;
    for node in nodes.iter_mut().filter(|node| is_long(&node.label)) {
        let name = named.entry(std::mem::take(&mut node.label)).or_insert_with_key(|body| {
            let name = coin(space, &mut coiner, node.sort, None);
            legend.push(Entry { name: name.clone(), body: body.clone(), is_blank: false });
            name
        });
        node.label.0.push(name.clone());
    }

    let labels: Vec<Words> = nodes.iter().map(|node| set(&node.label.0)).collect();
    let twig = |(node, label): (&mut Phrase, &Words)| Twig {
        width: label.width,
        children: std::mem::take(&mut node.children),
    };
    let twigs: Vec<Twig> = nodes.iter_mut().zip(&labels).map(twig).collect();
    let mut sorts: Vec<Sort> = nodes.iter().map(|node| node.sort).collect();
    sorts.sort();
    sorts.dedup();
    // No name has a greater number than this, even where identifiers have taken some.
    let last = Some(2 * nodes.len());
    let widest = sorts.iter().map(|&it| ruler.piece(&coin(space, &mut coiner, it, last))).fold(0.0, f32::max);
    let room = match is_grid {
        true => Room { width, levels: page.tree_depth, gap: 2.0, reference: widest + 2.0, is_grid },
        false => {
            let levels = ((page.tree_height - CAPTION - LINE) / LEVEL) as usize + 1;
            let levels = levels.min(page.tree_depth);
            Room { width, levels, gap: GAP, reference: widest + 2.0 * PADDING + 0.1, is_grid }
        }
    };
    let tidy = Tidy::new(&twigs, room);
    let names = tidy.cuts().map(|root| (root, set(&[coin(space, &mut coiner, nodes[root].sort, None)]))).collect();
    let (pieces, mut canvas) = (Pieces { labels, names }, Canvas::default());
    for root in std::iter::once(0).chain(tidy.cuts()) {
        let (spots, own_width) = tidy.piece(root);
        sheet.note_width(own_width * if width.is_finite() { page.width / width } else { 0.0 });
        if is_grid {
            let name = pieces.names.get(&root).map_or("", |name| &name.lines[0]);
            let lines =
                if sheet.dialect() == Dialect::Outline { pieces.indent(&spots) } else { pieces.type_out(&spots) };
            sheet.block("syntax", &Block { name, lines }, Size::default())?;
            continue;
        }
        // The first piece stands alone; the others share a row if they can.
        let is_full = canvas.width + PIECE_GAP + own_width > width.min(80.0);
        if canvas.width > 0.0 && (is_full || tidy.cuts().next() == Some(root)) {
            std::mem::take(&mut canvas).add_to(sheet)?;
        }
        let left = if canvas.width > 0.0 { canvas.width + PIECE_GAP } else { 0.0 };
        pieces.draw(&spots, left, &mut canvas);
        canvas.width = left + own_width;
    }
    if !is_grid {
        canvas.add_to(sheet)?;
    }
    sheet.legend(legend.into_iter())
}

impl Pieces {
    fn draw(&self, spots: &[Spot], left: f32, canvas: &mut Canvas) {
        let framed = |name: &Words, top: Point, canvas: &mut Canvas| {
            let width = name.width + 2.0 * PADDING;
            canvas.frame(Area { x: top.x - width / 2.0, y: top.y - 0.05, width, height: LINE + 0.1 }, Border::Plain);
            canvas.write(top, &name.lines, Face::Formula, false);
        };
        let caption = self.names.get(&spots[0].node);
        let first = if caption.is_some() { CAPTION } else { 0.0 };
        let top = |spot: &Spot| Point { x: left + spot.x, y: first + LEVEL * spot.level as f32 };
        if let Some(name) = caption {
            framed(name, Point { y: 0.1, ..top(&spots[0]) }, canvas);
        }
        for spot in spots {
            let at = top(spot);
            match spot.is_reference {
                true => framed(&self.names[&spot.node], at, canvas),
                false => canvas.write(at, &self.labels[spot.node].lines, Face::Formula, false),
            }
            if let Some(parent) = spot.parent.map(|parent| top(&spots[parent])) {
                let foot = Point { y: parent.y + LINE, ..parent };
                canvas.stroke(Stroke::at(foot).straight_to(Point { y: at.y - 0.05, ..at }), false);
            }
            canvas.height = canvas.height.max(at.y + LINE + 0.1);
        }
    }

    fn text(&self, spot: &Spot) -> String {
        match spot.is_reference {
            true => format!("[{}]", self.names[&spot.node].lines[0]),
            false => self.labels[spot.node].lines[0].clone(),
        }
    }

    fn indent(&self, spots: &[Spot]) -> Vec<String> {
        spots.iter().map(|spot| "  ".repeat(spot.level) + &self.text(spot)).collect()
    }

    /// Draws with characters: a line for each level, and a line of forks under it.
    fn type_out(&self, spots: &[Spot]) -> Vec<String> {
        let mut columns = vec![Vec::new(); spots.len()];
        spots.iter().for_each(|spot| spot.parent.into_iter().for_each(|it| columns[it].push(spot.x as usize)));
        let mut lines = vec![(String::new(), 0); 2 * spots.iter().map(|spot| spot.level).max().unwrap_or(0) + 1];
        let mut put = |line: usize, column: usize, text: &str| {
            let (line, end) = &mut lines[line];
            line.extend(std::iter::repeat_n(" ", column.saturating_sub(*end)).chain([text]));
            *end = column.max(*end) + Ruler::Columns.text(text) as usize;
        };
        for (spot, children) in spots.iter().zip(&columns) {
            let (text, own) = (self.text(spot), spot.x as usize);
            put(2 * spot.level, own.saturating_sub((Ruler::Columns.text(&text) as usize).saturating_sub(1) / 2), &text);
            let (Some(&first), Some(&last)) = (children.first(), children.last()) else { continue };
            let fork = |column: usize| match (column == own, children.contains(&column)) {
                _ if first == last => '│',
                _ if column == first => '┌',
                _ if column == last => '┐',
                (true, true) => '┼',
                (true, false) => '┴',
                (false, true) => '┬',
                (false, false) => '─',
            };
            put(2 * spot.level + 1, first, &(first..=last).map(fork).collect::<String>());
        }
        lines.into_iter().map(|(line, _)| line).collect()
    }
}
