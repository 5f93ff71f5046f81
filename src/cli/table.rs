//! Rows of text as a Markdown table, whose columns also line up on a terminal.

/// The first row is the header.
pub(super) fn render(rows: &[Vec<String>]) -> String {
    let cell = |text: &String| text.replace('|', "\\|");
    let rows: Vec<Vec<String>> = rows.iter().map(|row| row.iter().map(cell).collect()).collect();
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &[String]| {
        let cells = row.iter().zip(&widths).map(|(text, &width)| format!(" {text:width$} |"));
        format!("|{}\n", cells.collect::<String>())
    };
    let rule: Vec<String> = widths.iter().map(|&width| "-".repeat(width)).collect();
    let mut lines = rows.iter().map(|row| line(row));
    lines.next().into_iter().chain([line(&rule)]).chain(lines).collect()
}

#[cfg(test)]
pub(super) mod docs {
    /// Checks that a page has `expected` between its markers. With `CHADLESS_BLESS` set, puts it there.
    pub fn assert_current(page: &str, expected: &str) {
        let path = format!("{}/docs/{page}", env!("CARGO_MANIFEST_DIR"));
        let text = std::fs::read_to_string(&path).unwrap();
        let (before, rest) = text.split_once("<!-- generated -->\n").unwrap();
        let (found, after) = rest.split_once("<!-- end -->\n").unwrap();
        if std::env::var_os("CHADLESS_BLESS").is_some() {
            std::fs::write(
                path,
                format!("{before}<!-- generated -->\n{expected}<!-- end -->\n{after}"),
            )
            .unwrap();
        } else {
            assert!(
                found == expected,
                "docs/{page} is out of date: run `CHADLESS_BLESS=1 cargo test docs`"
            );
        }
    }
}
