//! The examples, tests and manual of the richjson crates. This library only runs the manual's code as doctests.

macro_rules! pages {
    ($($module:ident: $path:literal,)*) => {
        $(
            #[cfg(doctest)]
            #[doc = include_str!(concat!("../", $path))]
            mod $module {}
        )*

        #[test]
        fn every_page_of_the_manual_is_listed() {
            for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs")).unwrap() {
                let path = format!("docs/{}", entry.unwrap().file_name().display());
                let is_page = path.ends_with(".md");
                assert!(!is_page || [$($path),*].contains(&path.as_str()), "{path} is not listed in src/lib.rs");
            }
        }
    };
}

pages! {
    readme: "README.md",
    architecture: "docs/architecture.md",
    command: "docs/command.md",
    dag_json: "docs/dag-json.md",
    guarantees: "docs/guarantees.md",
    known_limits: "docs/known-limits.md",
    memodb_json: "docs/memodb-json.md",
    migration: "docs/migration.md",
    other_languages: "docs/other-languages.md",
    performance: "docs/performance.md",
    reading_and_writing: "docs/reading-and-writing.md",
    recipes: "docs/recipes.md",
    tjson: "docs/tjson.md",
    types: "docs/types.md",
}
