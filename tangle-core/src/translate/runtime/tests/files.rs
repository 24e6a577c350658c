use std::fs;

use super::*;

fn read_named(host: &mut Host, name: &str) -> Result<String> {
    let file: Text = host.new_file();
    host.reset_named(file, name.as_bytes(), b"", LINE)?;
    rest(host, file)
}

fn on_disk(arguments: &[&std::path::Path]) -> Host {
    Host::system().with_args(arguments)
}

#[test]
fn any_line_end_is_a_line_end() {
    for text in ["a\n\nb\n", "a\r\n\r\nb\r\n", "a\r\rb\r", "a\n\r\nb"] {
        let mut host = Host::memory().with_file("f", text);
        assert_eq!(read_named(&mut host, "f").unwrap(), "a||b|", "{text:?}");
    }
    assert_eq!(read_named(&mut Host::memory().with_file("f", ""), "f").unwrap(), "");
}

#[test]
fn a_line_end_may_straddle_two_reads_of_the_disk() -> Result {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    for start in ["", "x", "xx"] {
        fs::write(&path, start.to_owned() + &"a\r\n".repeat(30_000)).unwrap();
        let text = read_named(&mut on_disk(&[]), path.to_str().unwrap())?;
        assert!(text == start.to_owned() + &"a|".repeat(30_000));
    }
    Ok(())
}

#[test]
fn heading_files_take_the_arguments_in_order() -> Result {
    let mut host = Host::memory().with_args(["in", "--area", "A1=x", "out"]).with_file("./in", "i");
    let [from, to, third]: [Text; 3] = ["from", "to", "third"].map(|name| host.parameter(name));
    host.reset(from, LINE)?;
    host.rewrite(to, LINE)?;
    let character = host.read(from, LINE)?;
    host.write(to, character, LINE)?;
    assert_eq!(host.file("out"), Some(&b"i"[..]));
    assert_eq!(
        message(host.reset(third, LINE)),
        "no argument for third; the arguments are: from to third"
    );
    Ok(())
}

#[test]
fn bad_arguments_fail_the_run() {
    for (arguments, expected) in [
        (&["a", "b"][..], "too many arguments; the arguments are: f"),
        (&["--area"], "--area needs NAME=PATH"),
    ] {
        let mut host = Host::memory().with_args(arguments);
        host.parameter::<Text>("f");
        assert_eq!(message(run(&mut host, |host| host, |_| Ok(()))), expected);
    }
}

#[test]
fn a_missing_file_shows_in_erstat_and_eof_and_faults_when_read() -> Result {
    let mut host = Host::memory().with_file("there", "x");
    let file: Text = host.new_file();
    host.reset_named(file, b"absent   ", b"/O", LINE)?;
    assert_eq!((host.erstat(file), host.eof(file, LINE)?), (1, true));
    assert!(message(host.read(file, LINE)).starts_with("cannot open `absent`: "));
    host.reset_named(file, b"there    ", b"/O", LINE)?;
    assert_eq!((host.erstat(file), host.eof(file, LINE)?), (0, false));
    Ok(())
}

#[test]
fn a_folder_can_be_neither_read_nor_written() -> Result {
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().as_os_str().as_encoded_bytes();
    let mut host = on_disk(&[]);
    let file: Text = host.new_file();
    host.reset_named(file, name, b"/O", LINE)?;
    assert_eq!(host.erstat(file), 1);
    host.rewrite_named(file, name, b"/O", LINE)?;
    assert_eq!(host.erstat(file), 1);
    assert!(message(host.rewrite_named(file, name, b"", LINE)).starts_with("cannot open"));
    Ok(())
}

#[test]
fn a_file_without_a_name_can_be_read_again_and_again() -> Result {
    let mut host = Host::memory();
    let file = host.new_file::<Text>();
    host.rewrite(file, LINE)?;
    host.write_str(file, b"a\rb", LINE)?;
    for _ in 0..2 {
        host.reset(file, LINE)?;
        assert_eq!(rest(&mut host, file)?, "a\rb|");
    }
    assert_eq!(message(host.get(file, LINE)), "reading past the end of a file");
    assert_eq!(message(host.write_ln(file, LINE)), "a file is not open for writing");
    Ok(())
}

#[test]
fn a_released_slot_is_used_again_and_starts_empty() -> Result {
    let (mut host, mut handles) = (Host::memory(), Handles::default());
    let [mut first, mut second] = [File::<u8>::default(); 2];
    handles.attach_all(&mut first);
    let slot = first.slot();
    host.rewrite(first, LINE)?;
    host.release_all(&mut handles, &mut first);
    handles.attach_all(&mut second);
    assert_eq!((first.slot(), second.slot()), (0, slot));
    assert!(message(host.reset(second, LINE)).ends_with("has never been written"));
    Ok(())
}

#[test]
fn the_buffer_variable_is_a_variable() -> Result {
    let mut host = Host::memory();
    let file: File<[i16; 2]> = host.new_file();
    host.rewrite(file, LINE)?;
    host.buffer_mut(file, LINE)?[0] = 1;
    host.buffer_variable_mut(file)[1] = 2;
    host.put(file, LINE)?;
    host.write(file, [3, 4], LINE)?;
    host.reset(file, LINE)?;
    host.buffer_mut(file, LINE)?[1] = 9;
    assert_eq!([host.read(file, LINE)?, host.read(file, LINE)?], [[1, 9], [3, 4]]);
    assert!(host.eof(file, LINE)?);
    Ok(())
}

#[test]
fn set_pos_moves_by_components_on_the_disk_and_in_memory() -> Result {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    for mut host in [on_disk(&[&path]), Host::memory().with_args(["f"])] {
        let file: File<i32> = host.parameter("f");
        host.rewrite(file, LINE)?;
        (0..40_000).try_for_each(|n| host.write(file, n, LINE))?;
        assert_eq!(host.cur_pos(file, LINE)?, 40_000);
        host.reset(file, LINE)?;
        for end in [-1, 40_000, 50_000] {
            host.set_pos(file, end, LINE)?;
            assert_eq!((host.eof(file, LINE)?, host.cur_pos(file, LINE)?), (true, 40_000));
            for n in [39_999, 5, 0, 6, 20_000] {
                host.set_pos(file, n, LINE)?;
                assert_eq!((host.read(file, LINE)?, host.cur_pos(file, LINE)?), (n, n + 1));
            }
        }
    }
    Ok(())
}

#[test]
fn a_broken_component_is_a_fault_unless_the_program_deals_with_errors() -> Result {
    let mut host = Host::memory().with_file("f", [1, 2, 3]);
    let file: File<i32> = host.new_file();
    host.reset_named(file, b"f", b"", LINE)?;
    assert_eq!(message(host.read(file, LINE)), "reading past the end of `f`");
    host.reset_named(file, b"f", b"/O", LINE)?;
    assert_eq!((host.read(file, LINE)?, host.eof(file, LINE)?), (0, true));
    Ok(())
}

#[test]
fn an_area_is_searched_in_order() -> Result {
    let files = [("one/a", "1"), ("two/a", "2"), ("two/b", "2"), ("deep/er/c", "3"), ("d", "4")];
    let host = Host::memory().with_args(["--area=LIB=one"]).with_area("Lib", ["two", "deep//"]);
    let mut host = files.iter().fold(host, |host, (name, text)| host.with_file(name, text));
    for (name, text) in
        [("lib:a", "1|"), ("lib:b", "2|"), ("lib:c", "3|"), ("lib:d", ""), ("other:d", "4|")]
    {
        assert_eq!(read_named(&mut host, name)?, text, "{name}");
    }
    let file: Text = host.new_file();
    host.rewrite_named(file, b"lib:b", b"", LINE)?;
    assert_eq!(host.file("one/b"), Some(&b""[..]));
    Ok(())
}

#[test]
fn an_area_reaches_into_folders_on_the_disk() -> Result {
    let folder = tempfile::tempdir().unwrap();
    for name in ["b/x", "a/y"] {
        fs::create_dir_all(folder.path().join(name)).unwrap();
        fs::write(folder.path().join(name).join("f"), name).unwrap();
    }
    let mut host = on_disk(&[]).with_area("tree", [format!("{}//", folder.path().display())]);
    assert_eq!(read_named(&mut host, "tree:f")?, "a/y|");
    assert_eq!(read_named(&mut host, "tree:F")?, "a/y|");
    Ok(())
}

#[test]
fn a_name_in_capitals_finds_any_case_if_there_is_no_exact_match() -> Result {
    let folder = tempfile::tempdir().unwrap();
    let folders = ["one", "two"].map(|name| folder.path().join(name));
    let mut hosts = [on_disk(&[]), Host::memory()].map(|host| host.with_area("lib", &folders));
    for name in ["one/a.x", "two/A.X", "two/Bb.x"] {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, name).unwrap();
        hosts[1].add_file(&path, name);
    }
    for mut host in hosts {
        assert_eq!(read_named(&mut host, "lib:A.X")?, "two/A.X|");
        assert_eq!(read_named(&mut host, "lib:BB.X")?, "two/Bb.x|");
    }
    let mut host = Host::memory().with_file("Bb.x", "b");
    assert_eq!(read_named(&mut host, "here:BB.X")?, "b|");
    assert_eq!(read_named(&mut host, "here:bb.x")?, "");
    Ok(())
}

#[test]
fn the_pool_is_built_in() -> Result {
    let mut host = Host::memory().with_file("OWN.POOL", "stale").with_file("other.pool", "other");
    host.pool = b"02hi\n";
    for (name, text) in
        [("Area:OWN.POOL  ", "02hi|"), ("absent.pool", "02hi|"), ("other.pool", "other|")]
    {
        assert_eq!(read_named(&mut host, name)?, text, "{name}");
    }
    Ok(())
}

#[test]
fn files_are_flushed_after_a_fault() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f");
    let mut host = on_disk(&[&path]);
    let file: Text = host.parameter("f");
    let mut program = (host, file);
    let outcome = run(
        &mut program,
        |(host, _)| host,
        |(host, file)| {
            host.rewrite(*file, LINE)?;
            host.write_str(*file, b"so far", LINE)?;
            div(1, 0, LINE).map(drop)
        },
    );
    assert_eq!(message(outcome), "division by zero");
    assert_eq!(fs::read(path).unwrap(), b"so far");
}
