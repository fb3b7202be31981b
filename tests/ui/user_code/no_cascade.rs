//! Each grammar has one mistake, and the code that uses it raises nothing more.

macro_rules! uses {
    () => {
        struct Counter(usize);

        impl visit::Visit<'_> for Counter {
            fn visit_item(&mut self, _: &Item) {
                self.0 += 1;
            }
        }

        pub fn count(text: &str) -> Result<usize, ll1::Error> {
            println!("{} {:?}", GRAMMAR.table(), parser().max_depth(9).recover(text).errors);
            let List { items, .. } = parse(text)?;
            let mut counter = Counter(0);
            items.iter().for_each(|item| visit::Visit::visit_item(&mut counter, item));
            Ok(counter.0 + items.iter().filter(|item| matches!(item, Item::One(..))).count())
        }
    };
}

mod conflict {
    ll1::grammar! {
        List -> items:Item* ;
        Item -> "1" => One | "1" "0" => Ten ;
    }
    uses!();
}

mod imports_for_actions {
    use std::cmp::max;
    use std::str::FromStr;

    ll1::grammar! {
        token Int: u8 = r"[0-9]" => u8::from_str;
        Largest: u8 -> a:Int b:Int => { max(a, b) } | Int ;
    }
}

mod undefined_name {
    ll1::grammar! {
        List -> items:Item* ;
        Item -> "1" => One | "2" Missing => Two ;
    }
    uses!();
}

mod slip_in_the_notation {
    ll1::grammar! {
        List -> items:Item*
        Item -> "1" => One | "2" => Two ;
    }
    uses!();
}

mod bad_pattern {
    ll1::grammar! {
        token Int: u8 = r"[0-9";
        List -> items:Item* ;
        Item -> Int => One | "two" => Two ;
    }
    uses!();
}

fn main() {
    let counts = [conflict::count, undefined_name::count, slip_in_the_notation::count];
    println!("{:?} {:?}", counts.map(|count| count("1")), bad_pattern::count("1"));
}
