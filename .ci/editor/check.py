"""What a user sees in rust-analyzer. It runs in the crate that `project.py` makes."""

import re
import unittest
from pathlib import Path

from lsp import Document, Refused, Server

# For each symbol: its definition, what a hover says, and every use in the grammar.
SYMBOLS = {
    "Name": ("token ‸Name", ["An identifier.", "[a-z]+"], ["as ‸Name", "key:‸Name", "unit:‸Name"]),
    "Int": ("token ‸Int", ["= i64", "[0-9]+"], ["Atom -> ‸Int", "count:‸Int"]),
    "Entry": ("‸Entry ::=", ["Entry -> if_stmt", "FIRST  = { let, if }"], ["entries:‸Entry"]),
    "if_stmt": ("‸if_stmt ->", ['if_stmt -> "if" Size', "IfStmt"], ["| ‸if_stmt"]),
    "Size": ("‸Size: Size", ["Size -> Int Name", "FOLLOW = { let, if, $ }"], ['"if" ‸Size']),
    "Atom": ("‸Atom ->", ["Atom -> Int"], ["| ‸Atom"]),
    "Comma": ("‸Comma<T>", ['%% ","'], ["items:‸Comma"]),
    "Expr": (
        "‸Expr -> #[",
        ["enum Expr", 'Expr -> Expr "+" Expr'],
        ["value:‸Expr", "lhs:‸Expr", "rhs:‸Expr", "<‸Expr>", "‸Expr@2", '‸Expr -> "!"', "into(‸Expr"],
    ),
    "sum": ("<‸sum> ::=", ["sum -> one"], [":= <‸sum>"]),
    "Inner": ("‸Inner: u8", ["= u8"], ["inner:‸Inner"]),
}
IN_LANG = {"File", "Entry", "if_stmt", "Expr", "Atom", "Comma", "Size", "Name", "Int"}


def setUpModule():
    global server, edited
    server = unittest.enterModuleContext(Server(Path.cwd()))
    edited = Document(server, Path.cwd() / "examples/edited.rs")


class Editor(unittest.TestCase):
    def setUp(self):
        self.text = edited.text
        self.addCleanup(edited.write, self.text)

    def type(self, old, new):
        """Replaces `old`, and returns the place of the cursor in `new`."""
        start = self.text.index(old)
        edited.write(self.text.replace(old, new.replace("‸", ""), 1))
        return self.text[start - 30 : start] + new

    def test_no_grammar_has_a_false_error(self):
        files = [it for it in sorted(Path.cwd().rglob("*.rs")) if "grammar" in it.read_text()]
        self.assertGreater(len(files), 40)
        for file in files:
            with self.subTest(file=str(file.relative_to(Path.cwd()))):
                document = edited if file.name == "edited.rs" else Document(server, file)
                self.assertEqual(document.errors(), [])

    def test_the_types_are_those_of_rustc(self):
        for place, type in [
            ("let ‸file", "File<'_>"),
            ("let ‸size", "Result<Size, Error>"),
            ("let ‸held", "Option<Spanned<u8>>"),
            ("‸assigned", "Sum"),
            ("‸apart", "Span"),
            ("‸unit.text", "Token<'src>"),
        ]:
            self.assertIn(f": {type}\n", edited.hover(place))

    def test_each_use_leads_to_its_definition(self):
        for name, (definition, said, uses) in SYMBOLS.items():
            places = {edited.offset(place) for place in [definition, *uses]}
            for place in [definition, *uses]:
                with self.subTest(place=place):
                    self.assertEqual(edited.definitions(place), {edited.offset(definition)})
                    hover = edited.hover(place)
                    self.assertEqual([part for part in said if part not in hover], [], hover)
                    self.assertNotIn("__", hover)
                    in_rust = self.uses_in_rust(name)
                    self.assertEqual(edited.references(place), places | in_rust)

    def uses_in_rust(self, name):
        found = re.finditer(rf"(?<=lang::){name}\b", self.text)
        return {it.start() for it in found}

    def test_renaming_changes_each_use_and_nothing_else(self):
        for name, (definition, _, uses) in SYMBOLS.items():
            offsets = {edited.offset(place) for place in [definition, *uses]}
            expected = self.text
            for offset in sorted(offsets | self.uses_in_rust(name), reverse=True):
                expected = expected[:offset] + "New" + expected[offset + len(name) :]
            for place in [definition, uses[-1]]:
                with self.subTest(place=place):
                    self.assertEqual(edited.renamed(place, "New"), expected)

    def test_labels_and_variants_can_be_renamed_where_they_are_written(self):
        self.assertEqual(edited.renamed("‸count + 1", "n"), self.text.replace("count", "n"))
        self.assertEqual(edited.renamed("::‸Add", "Sum"), self.text.replace("Add", "Sum"))
        for made_up in ["Expr::‸Int", "‸parse_size"]:
            self.assertRaises(Refused, edited.renamed, made_up, "new")

    def test_names_complete_inside_a_rule(self):
        for old, new in [("key:Name", "key:N‸"), ("| Atom", "| Atom ‸"), ("Comma<Expr>", "Comma<E‸>")]:
            with self.subTest(typed=new):
                self.assertEqual(edited.completions(self.type(old, new)), IN_LANG)

    def test_an_action_completes_like_any_rust(self):
        self.assertIn("text", edited.completions(self.type("unit.text().len()", "unit.‸")))
        offered = edited.completions(self.type("count + 1", "c‸"))
        self.assertLessEqual({"count", "unit", "Expr"}, offered)
        self.assertEqual([name for name in offered if name.startswith("__")], [])

    def test_nothing_of_the_macros_own_shows_outside(self):
        for place in ["lang::‸parse(", "Expr::‸Int", "::‸Add", "‸parse_size"]:
            self.assertNotIn("__", edited.hover(place))
        offered = edited.completions(self.type('parse("()").unwrap().inner', "p‸"))
        self.assertIn("parse", offered)
        self.assertEqual([name for name in offered if name.startswith("__")], [])

    def test_one_slip_is_one_error_and_the_types_stay(self):
        for old, new, underlined, message in [
            ("key:Name", "key:Nme", "Nme", "did you mean `Name`?"),
            ('"if" Size ;', '"if" Size', "Size", "missing `;`"),
            ("rhs:Expr =>", "rhs: =>", "=", "expected a symbol"),
            ('"=" value', "= value", "=", "needs quotes"),
            ("File ->", "File =", "=", "a rule has `->`"),
            ("#[start]", "#[strt]", "#", "did you mean `start`?"),
            ('r"[0-9]+"', 'r"[0-9+"', 'r"[0-9+"', "bad pattern"),
            ("entries:Entry* ;", "entries:Entry* ; Half", "Entry", "expected `->`"),
            ("entries:Entry*", "entries:Entry* Entry?", None, "LL(1) conflict"),
        ]:
            with self.subTest(typed=new):
                self.type(old, new)
                errors = [it for it in edited.errors() if "the other side" not in it[1]]
                self.assertEqual(len(errors), 1, errors)
                self.assertIn(message, errors[0][1])
                self.assertNotIn("line 1", errors[0][1])
                self.assertIn(underlined, [None, errors[0][0]])
                self.assertIn(": File<'_>\n", edited.hover("let ‸file"))
                self.assertEqual(edited.definitions("value:‸Expr"), {edited.offset("‸Expr -> #[")})


if __name__ == "__main__":
    unittest.main(verbosity=2)
