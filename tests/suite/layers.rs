//! Imports run one way: through the layers of each crate, and among the modules of each folder.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

type Module = Vec<String>;

/// The paths that begin at the first token: one, or several if it ends in a list. Returns the tokens used.
fn read_path(tokens: &[TokenTree], mut prefix: Module, paths: &mut Vec<Module>) -> usize {
    let mut place = 0;
    loop {
        match tokens.get(place) {
            Some(TokenTree::Ident(name)) => prefix.push(name.to_string()),
            Some(TokenTree::Group(list)) if list.delimiter() == Delimiter::Brace => {
                let list: Vec<_> = list.stream().into_iter().collect();
                for item in list.split(|token| token.to_string() == ",").filter(|item| !item.is_empty()) {
                    read_path(item, prefix.clone(), paths);
                }
                return place + 1;
            }
            _ => break,
        }
        place += 1;
        if !tokens[place..].iter().take(2).map(ToString::to_string).eq([":", ":"]) {
            break;
        }
        place += 2;
    }
    paths.push(prefix);
    place
}

/// Every path in some code, in macros too. An inline module is left out if it holds tests.
fn paths_in(stream: TokenStream, paths: &mut Vec<Module>) {
    let (tokens, mut place) = (stream.into_iter().collect::<Vec<_>>(), 0);
    while let Some(token) = tokens.get(place) {
        place += match token {
            TokenTree::Ident(name) if name == "tests" => 2,
            // What a macro writes is another crate's code.
            TokenTree::Ident(name) if name == "quote" || name == "quote_spanned" => 3,
            TokenTree::Ident(_) => read_path(&tokens[place..], Vec::new(), paths),
            TokenTree::Group(group) => {
                paths_in(group.stream(), paths);
                1
            }
            _ => 1,
        };
    }
}

fn read_folder(folder: &Path, parent: &Module, files: &mut BTreeMap<Module, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let own = if ["mod", "lib", "main"].contains(&&name[..]) { Vec::new() } else { vec![name] };
        let module = [parent.clone(), own].concat();
        if path.is_dir() {
            read_folder(&path, &module, files);
        } else if path.extension().is_some_and(|end| end == "rs") && !path.ends_with("tests.rs") {
            files.insert(module, std::fs::read_to_string(path).unwrap());
        }
    }
}

/// For each folder, which of its modules import from which. A re-export counts as the module behind it.
fn imports(files: &BTreeMap<Module, String>) -> BTreeMap<Module, BTreeSet<[String; 2]>> {
    let mut paths = BTreeMap::<&Module, Vec<Module>>::new();
    for (module, text) in files {
        paths_in(text.parse().unwrap(), paths.entry(module).or_default());
    }
    let is_child =
        |parent: &Module, name: &String| files.contains_key(&[parent, &[name.clone()][..]].concat());
    let mut edges = BTreeMap::<Module, BTreeSet<[String; 2]>>::new();
    for (&module, path) in paths.iter().flat_map(|(module, all)| all.iter().map(move |path| (module, path))) {
        let up = path.iter().take_while(|part| *part == "super").count();
        let (mut target, rest) = match path.first().map(String::as_str) {
            Some("crate") => (Vec::new(), &path[1..]),
            Some("super") => (module[..module.len().saturating_sub(up)].to_vec(), &path[up..]),
            _ => continue,
        };
        for name in rest {
            let behind = |export: &&Module| {
                export.len() > 1 && export.last() == Some(name) && is_child(&target, &export[0])
            };
            if is_child(&target, name) {
                target.push(name.clone());
            } else {
                target.extend(paths[&target].iter().find(behind).map(|export| export[0].clone()));
                break;
            }
        }
        let shared = module.iter().zip(&target).take_while(|(a, b)| a == b).count();
        if let (Some(from), Some(to)) = (module.get(shared), target.get(shared)) {
            edges.entry(module[..shared].to_vec()).or_default().insert([from.clone(), to.clone()]);
        }
    }
    edges
}

/// The top-level modules, lowest first, as the docs of a crate list them. Any other crate only has no cycles.
fn layers_of(root: &str) -> Option<String> {
    let list = root.split_once("uses only those before it:")?.1.split_once('.')?.0;
    Some(list.split('`').skip(1).step_by(2).collect::<Vec<_>>().join(" "))
}

/// The imports that run up through `layers`, or that lie on a cycle.
fn faults(files: &BTreeMap<Module, String>, layers: Option<&str>) -> Vec<String> {
    let mut faults = Vec::new();
    for (folder, mut edges) in imports(files) {
        if let Some(layers) = layers.filter(|_| folder.is_empty()) {
            let rank = |name: &String| layers.split(' ').position(|layer| layer == name);
            edges.retain(|[from, to]| rank(to).is_none() || rank(from) < rank(to));
        } else {
            // An import is on no cycle if nothing imports its source, or if its target imports nothing.
            for _ in 0..edges.len() {
                let all = edges.clone();
                edges.retain(|[from, to]| {
                    all.iter().any(|edge| edge[1] == *from) && all.iter().any(|edge| edge[0] == *to)
                });
            }
        }
        faults.extend(edges.iter().map(|[from, to]| format!("{}: {from} -> {to}", folder.join("::"))));
    }
    faults
}

#[test]
fn no_import_runs_up_in_any_crate() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let members = std::fs::read_dir(root).unwrap().map(|entry| entry.unwrap().path());
    let (mut complaints, mut crates) = (Vec::new(), 0);
    for folder in members.chain([root.to_owned()]).filter(|folder| folder.join("src").is_dir()) {
        let (mut files, name) = (BTreeMap::new(), folder.file_name().unwrap().to_str().unwrap());
        read_folder(&folder.join("src"), &Vec::new(), &mut files);
        let layers = layers_of(&files[&Vec::new()]);
        assert!(layers.is_some() || !matches!(name, "newton-core" | "newton-runtime" | "newton-compiler"));
        complaints
            .extend(faults(&files, layers.as_deref()).into_iter().map(|fault| format!("{name} {fault}")));
        crates += 1;
    }
    assert!(crates >= 5 && complaints.is_empty(), "\n{}", complaints.join("\n"));
}

#[test]
fn an_import_that_runs_up_is_seen_behind_a_re_export() {
    let files = |low: &str| {
        let texts = [("", "pub use high::Top;"), ("low", low), ("high", "use crate::low::Bottom;")];
        texts
            .map(|(name, text)| (name.split_terminator(' ').map(str::to_owned).collect(), text.to_owned()))
            .into()
    };
    assert!(faults(&files("// crate::high"), Some("low high")).is_empty());
    for low in ["use crate::{Top};", "fn f() { super::high::g() }"] {
        assert_eq!(faults(&files(low), Some("low high")), [": low -> high"]);
        assert_eq!(faults(&files(low), None).len(), 2);
    }
}

/// The architecture's list of trusted modules leaves the heuristics out, which is right only while they can neither
/// change a box that waits nor name a result.
#[test]
fn a_heuristic_has_no_means_to_change_a_result() {
    let mut files = BTreeMap::new();
    read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("newton-runtime/src"), &Vec::new(), &mut files);
    files.retain(|module, _| module.iter().any(|name| name == "heuristics"));
    assert!(files.len() > 20);
    for (module, text) in files {
        let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        let words: Vec<&str> = code
            .split(|next: char| !next.is_alphanumeric() && next != '_')
            .filter(|word| !word.is_empty())
            .collect();
        let results = ["Findings", "Work", "Status", "Excluded", "Subproblem", "stored", "unsafe"];
        let is_write = |pair: &[&str]| pair[0] == "mut" && ["Batch", "Stack", "Problem"].contains(&pair[1]);
        assert!(
            !words.iter().any(|word| results.contains(word)) && !words.windows(2).any(is_write),
            "{module:?}"
        );
    }
}
