//! The driver copies each of these modules into a crate of its own, and times `cargo check` there.
//! They are a package so that they are linted, and so that the two Lox parsers can be compared.

pub mod configuration;
pub mod lox_ll1;
pub mod lox_peg;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_lox_parsers_accept_the_same_programs() {
        let valid = [
            "",
            "class B < A { init(x, y) { this.x = super.init(x) * -y; } } // done",
            "fun f() { for (var i = 0; i <= 1.5; i = i + 1) if (!i) return; else print \"a\"; }",
            "var classy; while (a or b and c != nil) { f(true)(false).orchid = (1 / 2 > 3); }",
            "for (;;) if (a) if (b) a; else b;",
        ];
        let invalid = ["var class;", "print 1", "f(1,);", "if (a) var b;", "1.;", "a orb;", "{"];
        for (texts, is_valid) in [(&valid[..], true), (&invalid[..], false)] {
            for text in texts {
                assert_eq!(lox_ll1::parse(text).is_ok(), is_valid, "{text}");
                assert_eq!(lox_peg::parse(text).is_ok(), is_valid, "{text}");
            }
        }
    }

    #[test]
    fn a_name_is_a_key_or_a_word_by_its_place() {
        let text =
            "include \"base\"\ngröße-max = [a-b, \"é ${ x.y }\"]\nhost \"db\" { on = true }\n";
        let file = configuration::parse(text).unwrap();
        assert_eq!(file.body.items.len(), 3);
    }
}
