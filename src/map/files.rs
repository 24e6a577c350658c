//! The maps of a web's `@(` files, from the steps by which the engine copied them.

use std::collections::HashMap;
use std::path::PathBuf;

use tangle_core::internal::{Copied, ParsedWeb, decode, logged_files};

use super::{Entry, Map, Role, Syntax};

impl Map {
    /// The path and the map of each `@(` file. The texts are [decoded](decode).
    pub fn of_files(web: &ParsedWeb) -> Vec<(PathBuf, Map)> {
        let files = logged_files(web).into_iter();
        let mut maps: Vec<_> =
            files.map(|(file, log)| (file.path, of_log(&file.contents, &log))).collect();
        let mut counts = HashMap::<usize, usize>::new();
        for instance in maps.iter().flat_map(|(_, map)| &map.instances) {
            *counts.entry(instance.section).or_default() += 1;
        }
        for instance in maps.iter_mut().flat_map(|(_, map)| &mut map.instances) {
            instance.is_shared = counts[&instance.section] > 1;
        }
        maps
    }
}

fn of_log(contents: &[u8], log: &[Copied]) -> Map {
    let (mut map, mut open, mut read) = (Map::new(String::new(), Syntax::Text), Vec::new(), 0);
    for &step in log {
        let mut start = map.text.len();
        let (role, site, instance) = match (step, open.last().copied()) {
            (Copied::Begin { section, code, site }, parent) => {
                let instance = map.add_instance(section as usize, code, parent, site);
                open.push(instance);
                (Role::Begin, site, instance)
            }
            (Copied::Text { output, typed }, Some(instance)) => {
                map.text += &decode(&contents[read..output.start as usize]);
                start = map.text.len();
                map.text += &decode(&contents[output.range()]);
                read = output.end as usize;
                // A part begins at its first text, after the indentation that its use gave it.
                for begin in map.entries.iter_mut().rev().take_while(|it| it.role == Role::Begin) {
                    begin.range = start..start;
                }
                (Role::Typed, typed, instance)
            }
            (Copied::End, Some(instance)) => {
                open.pop();
                (Role::End, map.instances[instance].site, instance)
            }
            (_, None) => continue,
        };
        let range = start..map.text.len();
        map.entries.push(Entry { role, range, typed: site, site, call: site, instance });
    }
    map.text += &decode(&contents[read..]);
    map.count_instances();
    map
}
