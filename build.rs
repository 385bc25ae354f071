//! Generates the parser for While programs.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-changed=src/while_lang/grammar.lalrpop");
    lalrpop::Configuration::new().use_cargo_dir_conventions().process()
}
