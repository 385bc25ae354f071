//! `check`: finds the files, checks them in parallel, and gathers the verdicts.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::Args;
use rayon::prelude::*;

use super::{Answer, Asked, Host, InputArgs, text_or_json};
use crate::check::{FileVerdict, listing};
use crate::diagnostic::Diagnostic;
use crate::files::Root;
use crate::read;
use crate::render::Format;
use crate::report::Report;
use crate::source::Source;
use crate::workspace::Workspace;

#[derive(Debug, Args)]
pub(crate) struct CheckArgs {
    /// Files (.tex, .typ, .md, .deriv, .json) or folders, or - for standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The derivation itself, instead of a file
    #[arg(short = 'e', long = "expr", value_name = "TEXT", conflicts_with = "files", allow_hyphen_values = true)]
    text: Option<String>,
    /// Also require this conclusion; `?` stands for anything
    #[arg(long, value_name = "JUDGMENT")]
    goal: Option<String>,
    /// The folder that includes must stay under [default: the current one if the file is inside it, else the file's own]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
}

/// A verdict on a file, with the other files that it includes.
type Checked = (FileVerdict, Vec<PathBuf>);

pub(super) fn answer(asked: &Asked<CheckArgs>, host: &Host, format: Format) -> Result<Answer, Diagnostic> {
    let args = &asked.own;
    if let (Some(_), Some(_)) = (&args.root, &host.root) {
        return Err(Diagnostic::error("a block cannot choose its own root").hint("give `--root` to `gentzen build`"));
    }
    Root::for_file(None, args.root.as_deref())?;
    let system = host.system(asked.common.rules.as_deref())?;
    let goal = args.goal.as_deref().map(|goal| host.given("--goal", goal)).transpose()?;
    goal.as_ref().map(|goal| host.workspace(&system).parse_required(goal)).transpose()?;
    let inputs = inputs(args, host)?;
    let check = |space: &mut Workspace<'_>, input: &InputArgs| check_file(space, input, args, goal.as_ref(), host);

    if !matches!(format, Format::Text | Format::Json | Format::Csv) {
        return asked.report(host, |_, space, _| {
            let (files, mut messages) =
                gather(inputs.iter().map(|input| check(space, input)).collect(), &inputs, host)?;
            let problems = files.iter().flat_map(FileVerdict::derivations).flat_map(|verdict| &verdict.problems);
            messages.extend(problems.map(|problem| problem.diagnostic.clone()));
            let exhibits = Some(listing::exhibits(&files, host.body.is_none())).filter(|exhibits| !exhibits.is_empty());
            let exhibits = exhibits
                .ok_or_else(|| Diagnostic::error("there is no derivation to draw, only statements of rules"))?;
            Ok((Report::Gallery(exhibits), files.iter().all(FileVerdict::is_faultless), messages))
        });
    }
    let done = AtomicUsize::new(0);
    let counted = |input: &InputArgs| {
        let checked = check(&mut host.workspace(&system), input);
        host.progress.report("files", done.fetch_add(1, Ordering::Relaxed) + 1);
        checked
    };
    let checked =
        if inputs.len() > 1 { inputs.par_iter().map(counted).collect() } else { inputs.iter().map(counted).collect() };
    let (files, messages) = gather(checked, &inputs, host)?;
    let unwritable = |error: &dyn std::error::Error| Diagnostic::error(format!("cannot list the verdicts: {error}"));
    let text = match format {
        Format::Csv => String::from_utf8_lossy(&listing::csv(&files).map_err(|error| unwritable(&error))?).into_owned(),
        Format::Json => text_or_json(format, String::new(), listing::json(&files))?,
        _ => listing::text(&files).map_err(|error| unwritable(&error))?,
    };
    Ok(Answer::written(text, files.iter().all(FileVerdict::is_faultless), messages))
}

fn inputs(args: &CheckArgs, host: &Host) -> Result<Vec<InputArgs>, Diagnostic> {
    if args.files.is_empty() {
        return Ok(vec![InputArgs { file: None, text: args.text.clone() }]);
    }
    let mut files = Vec::new();
    for path in &args.files {
        if host.folder.join(path).is_dir() {
            host.root.as_ref().map(|root| root.admit(&host.folder.join(path))).transpose()?;
            list_folder(&host.folder, path, &mut files)?;
        } else {
            files.push(path.clone());
        }
    }
    Ok(files.into_iter().map(|file| InputArgs { file: Some(file), text: None }).collect())
}

/// The readable files under a folder, by name. Hidden files and links are passed over.
fn list_folder(base: &Path, folder: &Path, files: &mut Vec<PathBuf>) -> Result<(), Diagnostic> {
    let entries = std::fs::read_dir(base.join(folder)).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(|error| Diagnostic::unreadable(folder.display(), &error))?;
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for entry in entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
        let path = folder.join(entry.file_name());
        match entry.file_type() {
            // A folder that cannot be listed gets its own row, as an unreadable file does.
            Ok(kind) if kind.is_dir() && list_folder(base, &path, files).is_ok() => {}
            Ok(kind) if kind.is_dir() || (kind.is_file() && read::is_readable(&path)) => files.push(path),
            _ => {}
        }
    }
    Ok(())
}

fn check_file(
    space: &mut Workspace<'_>,
    input: &InputArgs,
    args: &CheckArgs,
    goal: Option<&Source>,
    host: &Host,
) -> Checked {
    let path = input.file.as_ref().filter(|&file| file != Path::new("-")).map(|file| host.folder.join(file));
    let mut name = path.as_ref().map_or_else(|| "the input".to_owned(), |path| path.display().to_string());
    let (mut remarks, mut included) = (Vec::new(), Vec::new());
    let verdicts = host.input(input).and_then(|source| {
        name.clone_from(&source.name);
        let root = host.root.clone().map_or_else(|| Root::for_file(path.as_deref(), args.root.as_deref()), Ok)?;
        let mut manuscript = read::read(source, path.as_deref(), &root, &host.limits)?;
        remarks = std::mem::take(&mut manuscript.remarks);
        included = if host.root.is_none() { root.requested() } else { Vec::new() };
        host.inputs.note(included.iter().cloned());
        space.check(&manuscript, goal)
    });
    (FileVerdict { name, verdicts, remarks }, included)
}

/// The files that count, and what is to be said about them. It is an error if none holds a derivation.
fn gather(
    checked: Vec<Checked>,
    inputs: &[InputArgs],
    host: &Host,
) -> Result<(Vec<FileVerdict>, Vec<Diagnostic>), Diagnostic> {
    // A file that another includes has been checked as part of that one, unless the two include each other.
    let real = |input: &InputArgs| host.folder.join(input.file.as_ref()?).canonicalize().ok();
    let included: HashSet<PathBuf> =
        checked.iter().flat_map(|(_, included)| included).filter_map(|path| path.canonicalize().ok()).collect();
    let is_outermost =
        |input: &InputArgs| included.is_empty() || real(input).is_none_or(|path| !included.contains(&path));
    let covered =
        checked.iter().zip(inputs).filter(|(_, input)| is_outermost(input)).flat_map(|((_, included), _)| included);
    let covered: HashSet<PathBuf> = covered.filter_map(|path| path.canonicalize().ok()).collect();
    let counts = |input: &InputArgs| covered.is_empty() || real(input).is_none_or(|path| !covered.contains(&path));
    let files: Vec<FileVerdict> =
        checked.into_iter().zip(inputs).filter(|(_, input)| counts(input)).map(|((file, _), _)| file).collect();

    let mut messages = Vec::new();
    for file in &files {
        match &file.verdicts {
            Err(error) => messages.push(error.clone()),
            Ok(verdicts) if verdicts.is_empty() => {
                messages.push(Diagnostic::error(format!("found no derivation in {}", file.name)))
            }
            Ok(_) => {}
        }
        messages.extend(file.remarks.iter().cloned());
    }
    if files.iter().all(|file| file.derivations().is_empty()) {
        Diagnostic::all(messages)?;
        return Err(Diagnostic::error("found no file to check")
            .hint("the files of a folder must end in .tex, .typ, .md, .deriv or .json"));
    }
    Ok((files, messages))
}
