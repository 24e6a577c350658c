//! The layout of binary files. Those in `data` were written by the release itself, with
//! `litweb run binary.web -- unused real64.bin` and, for `real32.bin`, with `--real32`.

macro_rules! layout_test {
    ($name:ident, $real32:tt, $ratio:literal) => {
        mod $name {
            web_macro::web_include!("webs/binary.web", real32 = $real32);
        }

        #[test]
        fn $name() {
            let old: &[u8] = include_bytes!(concat!("data/", stringify!($name), ".bin"));
            let host = $name::Host::memory().with_args(["old", "fresh"]).with_file("old", old);
            let mut program = $name::Program::new(host);
            program.run().unwrap();
            assert_eq!(program.host.file("fresh"), Some(old));

            let mut program =
                $name::Program::new($name::Host::memory().with_args(["old"]).with_file("old", old));
            program.show_old().unwrap();
            let shared = concat!(
                "-123456789 200 -100 60000 -200 65536 2 ",
                $ratio,
                " 039!z true   1 256 999 web 1 -2"
            );
            let expected = format!("A  true {shared} s\nA false {shared} 100000 7\n");
            assert_eq!(String::from_utf8_lossy(program.host.output()), expected);
        }
    };
}

layout_test!(real64, false, "-1.10000000");
layout_test!(real32, true, "-1.10000002");
