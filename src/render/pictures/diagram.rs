//! A graph as a picture. States stand in their frames if they fit; else they are numbered and listed below. If it is
//! still too wide, letters stand for the rules, and then its rows are made shorter.

use super::canvas::{Border, Canvas, Face};
use super::lettering::{Lettering, break_state, label};
use super::mermaid;
use super::states::{Mark, Namer, edges_from};
use crate::derivation::RuleId;
use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};
use crate::notation::formula::Formula;
use crate::picture::layers::{Layers, Role};
use crate::picture::routes::{Band, Extent, NodeSize, Routes};
use crate::picture::{Area, LINE, Point};
use crate::render::markup::Dialect;
use crate::render::sheet::Sheet;
use crate::report::Graph;
use crate::workspace::Workspace;

/// All in em: between a state and its frame, and between the two frames of a state that is done.
const PADDING: Extent = Extent { width: 0.45, height: 0.2 };
const SECOND_FRAME: f32 = 0.16;
/// A state stands in its frame only if it has this many em, and then takes no more than this many lines.
const LEAST_ROOM: f32 = 8.0;
const MOST_LINES: usize = 4;
/// However wide the page, a state gets no more than this many em.
const MOST_ROOM: f32 = 36.0;
/// Rows are narrowed to these shares of their states; with fewer, the edges that pass could not be followed.
const SHARES_OF_THE_BREADTH: [f32; 4] = [0.85, 0.7, 0.6, 0.5];

/// All the edges from one state to another.
struct Arrow {
    from: usize,
    to: usize,
    rules: Vec<RuleId>,
}

struct Diagram<'a> {
    graph: &'a Graph,
    arrows: Vec<Arrow>,
    /// For each state, the rules that lead back to it.
    loops: Vec<Vec<RuleId>>,
    layers: Layers,
}

struct Layout {
    width: f32,
    bands: Vec<Band>,
}

pub(super) fn too_large(refusal: Diagnostic) -> Diagnostic {
    refusal.hint("list its endings with `--outcomes`, or write `--to dot` for Graphviz")
}

/// Refuses a graph with too many states to draw.
pub(crate) fn admit_drawing(limits: &Limits, graph: &Graph) -> Result<(), Diagnostic> {
    limits.admit(Limit::Picture, graph.states.len()).map_err(too_large)
}

pub(super) fn draw(space: &mut Workspace<'_>, sheet: &mut Sheet<'_>, graph: &Graph) -> Result<(), Diagnostic> {
    admit_drawing(&space.limits, graph)?;
    let (diagram, numbered) = (Diagram::new(graph, usize::MAX), Lettering::numbered(space, sheet, graph)?);
    // States that are mostly names read worse than a list does.
    let most_names = numbered.namer.name_count() + 1 + graph.states.len() / 4;
    let is_good =
        |it: &Lettering| it.namer.name_count() <= most_names && diagram.lay_out(sheet, it, sheet.page.width).is_ok();
    let mut lettering = diagram.in_frames(space, sheet)?.filter(is_good).unwrap_or(numbered);
    if sheet.dialect() == Dialect::Markdown {
        mermaid::chart(sheet, graph, &lettering)?;
    } else {
        let (diagram, Layout { width, bands }) = diagram.fit(sheet, &mut lettering)?;
        let count = bands.len();
        for (at, band) in bands.into_iter().enumerate() {
            let mut canvas = diagram.paint(sheet, &lettering, band);
            (canvas.width, canvas.is_continued, canvas.goes_on) = (width, at > 0, at + 1 < count);
            canvas.add_to(sheet)?;
        }
    }
    lettering.explain(space, sheet, graph)
}

impl<'a> Diagram<'a> {
    fn new(graph: &'a Graph, breadth: usize) -> Self {
        let (mut arrows, mut loops) = (Vec::<Arrow>::new(), vec![Vec::new(); graph.states.len()]);
        for (from, own_loop) in loops.iter_mut().enumerate() {
            let first = arrows.len();
            for edge in edges_from(graph, from) {
                match arrows[first..].iter_mut().find(|arrow| arrow.to == edge.to as usize) {
                    Some(arrow) => arrow.rules.push(edge.rule),
                    None if edge.to as usize == from => own_loop.push(edge.rule),
                    None => arrows.push(Arrow { from, to: edge.to as usize, rules: vec![edge.rule] }),
                }
            }
        }
        let ends: Vec<(usize, usize)> = arrows.iter().map(|arrow| (arrow.from, arrow.to)).collect();
        Self { graph, arrows, loops, layers: Layers::new(graph.states.len(), &ends, breadth) }
    }

    /// Gives each state an equal share of its row, if that is enough for all.
    fn in_frames(&self, space: &mut Workspace<'_>, sheet: &Sheet<'_>) -> Result<Option<Lettering>, Diagnostic> {
        let (page, mut rooms) = (sheet.page, vec![0.0; self.loops.len()]);
        for row in &self.layers.rows {
            let nodes = || row.iter().copied().filter(|&item| self.layers.items[item].role == Role::Node);
            let margins = |node: usize| {
                let own_loop = (!self.loops[node].is_empty()).then(|| label(sheet, &[], &self.loops[node]).extent());
                NodeSize::margins(own_loop) + 2.0 * (PADDING.width + SECOND_FRAME)
            };
            // An edge that passes takes an em, and needs as much on the other side to run straight.
            let taken = nodes().map(margins).sum::<f32>() + 2.0 * (row.len() - nodes().count()) as f32 + 0.1;
            nodes().for_each(|node| rooms[node] = ((page.width - taken) / nodes().count() as f32).min(MOST_ROOM));
        }
        if rooms.iter().any(|&room| room < LEAST_ROOM) {
            return Ok(None);
        }
        // A narrow state is better broken than named.
        let for_names = |room: f32| (1.8 * room).min(room.max(0.8 * MOST_ROOM));
        let section = self.graph.states.iter().zip(&rooms).map(|(&state, &room)| (state, for_names(room))).collect();
        let namer = Namer::new(space, self.graph, &[section], sheet.options, (page.ruler, page.naming_width))?;
        let states: Vec<Formula> = self.graph.states.iter().map(|&state| namer.print(space, state)).collect();
        let fits = |(state, &room): (&Formula, &f32)| break_state(state, page.ruler, room).len() <= MOST_LINES;
        let all_fit = states.iter().zip(&rooms).all(fits);
        Ok(all_fit.then_some(Lettering { namer, states, rooms: Some(rooms), key: Vec::new() }))
    }

    fn size(&self, sheet: &Sheet<'_>, lettering: &Lettering, node: usize) -> NodeSize {
        let (mark, text) = (Mark::of(self.graph, node), lettering.state(sheet, node).extent());
        let second = if mark == Some(Mark::Done) { SECOND_FRAME } else { 0.0 };
        let padding = if lettering.rooms.is_some() { PADDING.width } else { 0.25 };
        let width = text.width.max(1.0) + 2.0 * (padding + second);
        let tag = |mark: Mark| Extent { width: 0.92 * sheet.page.ruler.text(mark.word()), height: LINE };
        NodeSize {
            frame: Extent { width, height: text.height + 2.0 * (PADDING.height + second) },
            tag: mark.filter(|&mark| mark != Mark::Unexplored).map(tag).unwrap_or_default(),
            own_loop: (!self.loops[node].is_empty()).then(|| label(sheet, &lettering.key, &self.loops[node]).extent()),
        }
    }

    /// Fails with the width that it needs, if that is more than `room`.
    fn lay_out(&self, sheet: &Sheet<'_>, lettering: &Lettering, room: f32) -> Result<Layout, f32> {
        let nodes = (0..self.loops.len()).map(|node| self.size(sheet, lettering, node)).collect();
        let labels: Vec<Extent> =
            self.arrows.iter().map(|it| label(sheet, &lettering.key, &it.rules).extent()).collect();
        let routes = Routes::new(&self.layers, nodes, &labels, room)?;
        Ok(Layout { width: routes.width, bands: routes.bands(sheet.page.tree_height) })
    }

    /// Gives up as little as it must to fit the page: first the names of the rules, then the breadth of its rows.
    fn fit(self, sheet: &Sheet<'_>, lettering: &mut Lettering) -> Result<(Self, Layout), Diagnostic> {
        let (graph, width, breadth) = (self.graph, sheet.page.width, self.layers.breadth());
        let mut layout = self.lay_out(sheet, lettering, width);
        if layout.is_err() && sheet.dialect() == Dialect::Html {
            // A web page scrolls.
            layout = self.lay_out(sheet, lettering, f32::INFINITY);
        } else if layout.is_err() {
            lettering.abbreviate(sheet, graph);
            layout = self.lay_out(sheet, lettering, width);
        }
        let needed = match layout {
            Ok(layout) => return Ok((self, layout)),
            Err(needed) => (needed * sheet.options.points_per_em()).ceil(),
        };
        let narrower =
            SHARES_OF_THE_BREADTH.iter().map(|share| Self::new(graph, (share * breadth as f32).ceil() as usize));
        let mut fitting = narrower.filter_map(|it| it.lay_out(sheet, lettering, width).ok().map(|layout| (it, layout)));
        fitting.next().ok_or_else(|| {
            too_large(Diagnostic::error("this graph is too wide for the page"))
                .hint(format!("it fits with `--width {needed}pt`"))
        })
    }

    fn paint(&self, sheet: &Sheet<'_>, lettering: &Lettering, band: Band) -> Canvas {
        let mut canvas = Canvas::default();
        canvas.height = band.height;
        let is_highlighted = |rules: &[RuleId]| rules.iter().any(|rule| sheet.highlighted.contains(rule));
        let write_label = |canvas: &mut Canvas, rules: &[RuleId], area: Area| {
            let (top, words) = (Point { x: area.middle(), y: area.y }, label(sheet, &lettering.key, rules));
            canvas.write(top, &words.lines, Face::Rule, is_highlighted(rules));
        };
        for (node, area) in band.nodes {
            let (mark, words) = (Mark::of(self.graph, node), lettering.state(sheet, node));
            let top = Point { x: area.middle(), y: area.y + (area.height - words.extent().height) / 2.0 };
            canvas.write(top, &words.lines, Face::Formula, false);
            match mark {
                None => canvas.frame(area, Border::Plain),
                Some(Mark::Unexplored) => canvas.frame(area, Border::Dashed),
                Some(Mark::Stuck) => canvas.frame(area, Border::Thick),
                Some(Mark::Done) => {
                    [area, area.grown(-SECOND_FRAME)].into_iter().for_each(|it| canvas.frame(it, Border::Plain));
                }
            }
            if let Some(mark @ (Mark::Done | Mark::Stuck)) = mark {
                canvas.write(Point { y: area.y + area.height, ..top }, &[mark.word().to_owned()], Face::Tag, false);
            }
        }
        band.labels.into_iter().for_each(|(edge, area)| write_label(&mut canvas, &self.arrows[edge].rules, area));
        band.edges.into_iter().for_each(|(edge, it)| canvas.stroke(it, is_highlighted(&self.arrows[edge].rules)));
        for (node, stroke, area) in band.loops {
            canvas.stroke(stroke, is_highlighted(&self.loops[node]));
            write_label(&mut canvas, &self.loops[node], area);
        }
        canvas
    }
}
