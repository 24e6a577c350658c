//! One slip in a Pascal program gives one error.

use crate::batch::{render, try_translation};

/// Valid programs that have every construct between them. Blanks separate all their tokens.
const PROGRAMS: [&str; 2] = [
    "program shapes ( output ) ;
    label 9 ;
    const size = 8 ; title = 'ab' ;
    type colour = ( red , green ) ; link = ^ node ;
      node = record key : integer ; next : link ;
        case tag : colour of red : ( ra : char ) ; green : ( rb : real ) end ;
      row = packed array [ 1 .. size ] of char ;
    var count , total : integer ; head : link ; name : row ; seen : set of colour ;
      log : file of char ;
    procedure show ( value : integer ) ; forward ;
    function twice ( var value : integer ; step : integer ) : integer ;
      var sum : integer ;
      begin sum := value * 2 ; twice := sum + step end ;
    procedure show ;
      begin write ( value : 3 ) ; writeln end ;
    begin count := 0 ; new ( head ) ;
      with head ^ do begin key := 1 ; next := nil end ;
      for total := 1 to size do name [ total ] := 'x' ;
      if ( count > 0 ) and not ( red in seen ) then goto 9 else show ( twice ( count , 1 ) ) ;
      9 : writeln ( title )
    end .",
    "program loops ( output ) ;
    var number , digits : integer ;
    procedure outer ;
      var depth : integer ;
      procedure inner ; begin depth := depth - 1 end ;
      begin depth := 3 ;
        while depth > 0 do begin inner ; digits := digits + 1 end ;
        repeat number := number div 10 ; digits := digits mod 7 until number = 0
      end ;
    begin number := 100 ;
      case number of 1 , 2 : outer ; 3 : begin outer ; outer end ; others : digits := 0 end ;
      for digits := 9 downto 0 do if ( digits = 1 ) or ( number < 2 ) then begin outer ; outer end
        else outer ;
      writeln ( digits )
    end .",
];

const RESERVED: &str = "and array begin case const div do downto else end file for function goto if \
    in label mod nil not of or packed procedure program record repeat set then to type until var \
    while with forward others";

/// The line and message of each error, when each token has a line of its own.
fn errors(tokens: &[&str]) -> Vec<(usize, String)> {
    let web = format!("@ @p {}\n", tokens.join("\n"));
    let errors = try_translation("a.web", web.as_bytes()).err().unwrap_or_default();
    let errors = errors.iter().filter(|it| it.is_error());
    errors.map(|it| (it.primary().unwrap().place.line(), it.message().to_owned())).collect()
}

/// Puts each text that `mutate` gives in the place of each token. `is_right` is given the token's
/// line and the errors.
#[track_caller]
fn check(mutate: fn(&str) -> Vec<String>, is_right: fn(usize, &[(usize, String)]) -> bool) {
    let (mut wrong, mut tried) = (String::new(), 0);
    for program in PROGRAMS {
        let tokens: Vec<_> = program.split_whitespace().collect();
        assert_eq!(errors(&tokens), []);
        for (index, token) in tokens.iter().enumerate() {
            for mutation in mutate(token) {
                let mut mutated = tokens.clone();
                mutated[index] = &mutation;
                let found = errors(&mutated);
                tried += 1;
                if !is_right(index + 1, &found) {
                    let before = tokens[index.saturating_sub(3)..index].join(" ");
                    wrong +=
                        &format!("{}: {before} [{token} -> {mutation}] {found:?}\n", index + 1);
                }
            }
        }
    }
    assert!(tried > 0 && wrong.is_empty(), "{wrong}");
}

fn is_reserved(token: &str) -> bool {
    RESERVED.split(' ').any(|word| word == token)
}

fn is_punctuation(token: &str) -> bool {
    !token.contains(|it: char| it.is_alphanumeric())
}

#[test]
fn a_misspelt_word_gets_one_error_at_the_word() {
    let misspellings = |word: &str| {
        if !is_reserved(word) {
            return Vec::new();
        }
        let (first, second, rest) = (&word[..1], &word[1..2], &word[2..]);
        let misspelt = [
            word[..word.len() - 1].to_owned(),
            format!("{word}x"),
            format!("{second}{first}{rest}"),
        ];
        misspelt.into_iter().filter(|it| !is_reserved(it)).collect()
    };
    check(misspellings, |line, errors| matches!(errors, [(found, _)] if *found == line));
}

#[test]
fn a_missing_word_or_mark_gets_at_most_one_error() {
    let nothing = |token: &str| {
        Vec::from_iter((is_reserved(token) || is_punctuation(token)).then(String::new))
    };
    check(nothing, |_, errors| errors.len() <= 1);
}

#[test]
fn a_doubled_or_mistaken_token_gets_at_most_one_error() {
    let mistakes = |token: &str| {
        let others: &[&str] = match token {
            ";" => &[",", ":", "."],
            "," | ":" => &[";"],
            ":=" => &["=", ":"],
            "=" => &[":=", ":"],
            "(" => &["["],
            ")" => &["]"],
            "[" => &["("],
            "]" => &[")"],
            "then" | "of" => &["do"],
            "do" => &["then"],
            _ => &[],
        };
        // TANGLE runs two numbers together into one.
        let doubled = token.parse::<u32>().is_err().then(|| format!("{token} {token}"));
        others.iter().map(|&it| it.to_owned()).chain(doubled).collect()
    };
    check(mistakes, |_, errors| errors.len() <= 1);
}

#[test]
fn errors_that_have_nothing_to_do_with_each_other_are_all_shown() {
    let web = "@ @p program p(output); var n: integer;\nprocedur greet; begin n := true end;\n\
               begin n := 1\nn := 2; gret; whle n > 0 do n := 0 end.\n";
    let errors = try_translation("a.web", web.as_bytes()).err().unwrap();
    let places: Vec<_> = errors.iter().map(|it| it.primary().unwrap().place.to_string()).collect();
    let expected = ["a.web:2:1", "a.web:2:28", "a.web:4:1", "a.web:4:9", "a.web:4:15"];
    assert_eq!(places, expected, "{}", render(&errors));
    assert!(render(&errors).contains("a `;` may be missing after this"));
}
