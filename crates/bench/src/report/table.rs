//! Markdown tables.

/// Prints a table under a heading, unless it has no rows.
pub fn print_table(title: &str, header: &[impl AsRef<str>], rows: impl IntoIterator<Item = Vec<String>>) {
    let rows: Vec<_> = rows.into_iter().collect();
    if rows.is_empty() {
        return;
    }
    let header: Vec<_> = header.iter().map(AsRef::as_ref).collect();
    println!("## {title}\n\n| {} |\n|{}", header.join(" | "), "---|".repeat(header.len()));
    rows.iter().for_each(|row| println!("| {} |", row.join(" | ")));
    println!();
}

/// A name and its figures, unless there are none.
pub fn row(name: String, figures: impl IntoIterator<Item = Option<String>>) -> Option<Vec<String>> {
    let figures: Vec<_> = figures.into_iter().collect();
    let has_any = figures.iter().any(Option::is_some);
    has_any.then(|| [name].into_iter().chain(figures.into_iter().map(Option::unwrap_or_default)).collect())
}

pub fn two_places(number: f64) -> String {
    format!("{number:.2}")
}
