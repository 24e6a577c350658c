//! How `litweb expand` indents nested statements.

use crate::litweb;

/// The expected text is also the input, with its lines run together.
#[track_caller]
fn assert_layout(expected: &str) {
    let words = expected.split_whitespace().collect::<Vec<_>>().join(" ");
    let web = format!("@ @p {}\n", words.replace('{', "@{").replace('}', "@}"));
    let run = litweb(&[("a.web", &web)], &["expand", "a"]).succeeds();
    assert_eq!(run.stdout, format!("{{1:}}{expected}\n"));
}

#[test]
fn each_else_is_under_its_own_if() {
    assert_layout(
        "
begin
  if a then
    if b then write_ln(1)
    else write_ln(2)
  else write_ln(3);
  if a then
    if b then x
    else y;
  z
end.",
    );
}

#[test]
fn a_chain_of_else_if_keeps_one_depth() {
    assert_layout(
        "
if a then
  if b then x
  else if c then begin
    y
  end
  else z
else if d then u
else v",
    );
}

#[test]
fn an_if_in_a_loop_starts_a_line() {
    assert_layout(
        "
if a then while b do for i := 1 to n do
  if c then repeat
    if d then x;
    repeat
      if e then y
    until f
  until g
  else z
else u",
    );
}

#[test]
fn the_default_of_a_case_is_level_with_its_other_arms() {
    for default in ["else", "otherwise"] {
        assert_layout(&format!(
            "
if a then case n of
  1:
    if b then x
    else y;
  2:
    if c then z;
  {default} u
end
else v"
        ));
    }
    assert_layout("\ncase n of\n  1:\n    if a then begin\n      x\n    end\n  otherwise y\nend");
}

#[test]
fn words_in_a_meta_comment_close_nothing_outside_it() {
    assert_layout("\nif a then\n  if b then x {;\n    y }\n  else z\nelse u");
    assert_layout("\nif a then { if b then } x\nelse y");
}
