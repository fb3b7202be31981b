//! Lets rustdoc publish the pages of the manual from the same files that a repository shows.
//!
//! The pages link to each other as Markdown files, which rustdoc does not have. So each such link is
//! turned into a path of a module in `ll1::manual`.

/// docs.rs serves the files of the package here.
const SOURCES: &str = "https://docs.rs/crate/ll1/latest/source";

pub fn with_rustdoc_links(page: &str) -> String {
    let (mut linked, mut is_code) = (String::new(), false);
    for line in page.lines() {
        is_code ^= line.starts_with("```");
        let mut rest = line;
        while let Some((before, after)) = rest.split_once("](").filter(|_| !is_code)
            && let Some((link, after)) = after.split_once(')')
        {
            linked += &format!("{before}]({})", rustdoc_link(link));
            rest = after;
        }
        linked.extend([rest, "\n"]);
    }
    linked
}

fn rustdoc_link(link: &str) -> String {
    match (link.strip_prefix("../"), link.split_once(".md")) {
        (Some(file), _) => format!("{SOURCES}/{file}"),
        (None, Some((page, anchor))) if !link.contains(':') => {
            format!("mod@crate::manual::{page}{anchor}")
        }
        _ => link.into(),
    }
}
