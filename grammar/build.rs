use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    lalrpop::Configuration::new().emit_rerun_directives(true).set_in_dir("src").process()?;
    // LALRPOP always recovers from an error, however long that takes. So its parser is made to ask `recovery.rs` first.
    let parser = PathBuf::from(std::env::var("OUT_DIR")?).join("harrop.rs");
    let [always, asking] = ["true", "self.b.may_recover()"]
        .map(|body| format!("fn uses_error_recovery(&self) -> bool {{\n            {body}"));
    let code = std::fs::read_to_string(&parser)?;
    Ok(std::fs::write(parser, code.replace(&always, &asking))?)
}
