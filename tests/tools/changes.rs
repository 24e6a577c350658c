//! Random webs and change files, made of few distinct lines so that many of them are alike.

use fastrand::Rng;

pub fn lines(rng: &mut Rng, count: usize) -> Vec<String> {
    const COMMON: &[&str] =
        &["", "", "end;", "begin", "@ ", "@", "  x:=1;", "\tdéjà", "@d a==1", "end; \t"];
    let rare = rng.u8(..3) * 4;
    let line = |_| match rng.u8(..10) < rare {
        true => format!("line {}", rng.u32(..200)),
        false => rng.choice(COMMON).unwrap().to_string(),
    };
    (0..count).map(line).collect()
}

pub fn text(lines: &[String]) -> String {
    lines.iter().map(|line| format!("{line}\n")).collect()
}

/// A change file that applies to the lines, which become what it makes of them.
pub fn change(rng: &mut Rng, web: &mut Vec<String>) -> String {
    let (mut file, mut floor) = (String::new(), 0);
    while floor < web.len() && rng.u8(..6) > 0 {
        let wanted = web[rng.usize(floor..web.len().min(floor + 8))].trim_end().to_owned();
        if wanted.is_empty() {
            continue;
        }
        let start = (floor..).find(|&at| web[at].trim_end() == wanted).unwrap();
        let (end, count) = (web.len().min(start + rng.usize(1..4)), rng.usize(..4));
        let new = lines(rng, count);
        let x = rng.choice(["@x\n", "A remark.\n@X here\n", "@x\n\n"]).unwrap();
        file += &format!("{x}{}@y\n{}@z\n", text(&web[start..end]), text(&new));
        floor = start + count;
        web.splice(start..end, new);
    }
    file
}
