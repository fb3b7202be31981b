//! What miette really draws for an error at the end of input.

use miette::{GraphicalReportHandler, GraphicalTheme, Report};

ll1::grammar!("List -> [ é , é ]");

fn main() {
    for text in ["[é, é", "[é,\né\n", "[é,\r\n\r\n"] {
        let report = Report::new(parse(text).unwrap_err()).with_source_code(text);
        let mut drawn = String::new();
        let handler = GraphicalReportHandler::new_themed(GraphicalTheme::none());
        handler.render_report(&mut drawn, report.as_ref()).unwrap();
        println!("{drawn}");
        assert!(drawn.contains("`-- the input ends after this"));
    }
}
