//! The notice of the licences of the Rust libraries that the command, the page and the Python package are built from.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

pub const PATH: &str = "THIRD-PARTY-LICENCES.txt";

/// The packages that are shipped, and the systems that they are built for.
const SHIPPED: [&str; 4] = ["muster-cli", "muster-python", "muster-web", "muster-import-web"];
const SYSTEMS: [&str; 4] = [
    "x86_64-unknown-linux-gnu",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
    "wasm32-unknown-unknown",
];

const INTRODUCTION: &str = "\
Muster is built from the libraries below, each under its own licence. None of them is changed. The source of
each is at the address beside it, and `cargo vendor` in Muster's source fetches that of the very version. This
includes the libraries under the Mozilla Public License 2.0. Where a library offers a choice, Muster takes the MIT licence.
";

pub fn notice() -> Result<String> {
    let mut command = Command::new(std::env::var("CARGO").unwrap_or("cargo".into()));
    command.args(["metadata", "--locked", "--format-version", "1"]);
    let output =
        command.args(SYSTEMS.iter().flat_map(|system| ["--filter-platform", system])).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: Value = serde_json::from_slice(&output.stdout)?;

    let (mut notice, mut users) =
        (format!("{INTRODUCTION}\n"), BTreeMap::<String, (String, Vec<&str>)>::new());
    for package in shipped(&metadata) {
        let [name, version, licence] =
            ["name", "version", "license"].map(|key| package[key].as_str().unwrap_or_default());
        ensure!(
            !licence.is_empty() && (!licence.contains("GPL") || licence.contains(" OR ")),
            "{name} is under \"{licence}\"."
        );
        let address =
            package["repository"].as_str().or(package["homepage"].as_str()).unwrap_or_default();
        writeln!(
            notice,
            "{}",
            format!("{name} {version}, {licence}, {address}").trim_end_matches([',', ' '])
        )?;
        let folder = package["manifest_path"]
            .as_str()
            .and_then(|path| Path::new(path).parent())
            .context("a package has a folder")?;
        for text in texts(folder, licence)? {
            let names =
                &mut users.entry(text.split_whitespace().collect()).or_insert((text, Vec::new())).1;
            names.extend((names.last() != Some(&name)).then_some(name));
        }
    }
    for (text, names) in users.values() {
        write!(notice, "\n==== {} ====\n\n{}\n", names.join(", "), text.trim())?;
    }
    Ok(notice)
}

/// The libraries whose code ends up in a shipped package, in the order of their names.
fn shipped(metadata: &Value) -> Vec<&Value> {
    let by_id = |list: &'_ Value| -> BTreeMap<String, usize> {
        all(list).enumerate().map(|(at, own)| (own["id"].to_string(), at)).collect()
    };
    let (packages, nodes) = (&metadata["packages"], &metadata["resolve"]["nodes"]);
    let (package_at, node_at) = (by_id(packages), by_id(nodes));
    let mut front: Vec<&Value> =
        all(packages).filter(|own| SHIPPED.iter().any(|name| own["name"] == *name)).collect();
    let (mut seen, mut shipped) = (BTreeSet::new(), Vec::new());
    while let Some(package) = front.pop() {
        let is_macro = all(&package["targets"]).any(|target| target["kind"][0] == "proc-macro");
        if is_macro || !seen.insert(package["id"].to_string()) {
            continue;
        }
        shipped.extend((!package["source"].is_null()).then_some(package));
        let used = all(&nodes[node_at[&package["id"].to_string()]]["deps"])
            .filter(|own| all(&own["dep_kinds"]).any(|kind| kind["kind"].is_null()));
        front.extend(used.map(|own| &packages[package_at[&own["pkg"].to_string()]]));
    }
    shipped.sort_by_key(|package| (package["name"].as_str(), package["version"].as_str()));
    shipped
}

fn all(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

/// The texts of a library's licence, with those of the fonts and the data that it holds.
fn texts(folder: &Path, licence: &str) -> Result<Vec<String>> {
    let mut files = BTreeMap::new();
    for entry in [folder.to_owned(), folder.join("assets")]
        .iter()
        .filter_map(|folder| fs::read_dir(folder).ok())
        .flatten()
    {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        if path.is_file() && ["LICEN", "COPYING", "NOTICE"].iter().any(|word| name.contains(word)) {
            files.insert(
                path.clone(),
                (name, String::from_utf8_lossy(&fs::read(&path)?).replace("\r\n", "\n")),
            );
        }
    }
    let takes_mit =
        !licence.contains(" AND ") && files.values().any(|(name, _)| name.contains("MIT"));
    let is_declined = |name: &str| {
        takes_mit
            && ["APACHE", "UNLICENSE", "ZLIB", "0BSD"].iter().any(|other| name.contains(other))
    };
    Ok(files.into_values().filter(|(name, _)| !is_declined(name)).map(|(_, text)| text).collect())
}
