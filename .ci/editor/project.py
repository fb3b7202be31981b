"""Makes a user's crate with every example, and each grammar of the README and the manual."""

import re
import shutil
import sys
import tomllib
from pathlib import Path

checkout, project = map(Path, sys.argv[1:])
manifest = tomllib.loads((checkout / "Cargo.toml").read_text())
shutil.copytree(checkout / "examples", project / "examples")
shutil.copy(checkout / "Cargo.lock", project)
(project / "src").mkdir()
# A crate of its own, so that an edit does not have the others looked at again.
shutil.copy(Path(__file__).with_name("edited.rs"), project / "examples")
(project / "Cargo.toml").write_text(f"""
[package]
name = "project"
edition = "2024"

[features]
default = {list(manifest["features"])}
{"".join(f"{feature} = []{chr(10)}" for feature in manifest["features"])}
[dependencies]
ll1 = {{ path = "{checkout}", features = {list(manifest["features"])} }}
logos = "0.16"
miette = {{ version = "7", default-features = false }}
serde = {{ version = "1", features = ["derive"] }}
serde_json = "1"

[lints.rust]
unused = "allow"
# The manual draws none of ll1's warnings.
deprecated = "deny"
""")

modules = []
for page in [checkout / "README.md", *sorted((checkout / "docs").glob("*.md"))]:
    text = page.read_text()
    for block in re.finditer(r"^```rust(,no_run)?\n(.*?)^```", text, re.M | re.S):
        code = re.sub(r"^\s*#( |$)", "", block[2], flags=re.M)
        if "ll1::grammar" in code and "ll1_cli" not in code:
            # As rustdoc does.
            if "fn main" not in code:
                output = re.search(r"Ok::<(.*)>\(\(\)\)\s*$", code)
                code = f"fn main() {f'-> Result<{output[1]}> ' if output else ''}{{\n{code}}}\n"
            line = text.count("\n", 0, block.start()) + 1
            modules.append(f"{page.stem.lower()}_line_{line}")
            (project / "src" / f"{modules[-1]}.rs").write_text(code)
(project / "src/lib.rs").write_text("".join(f"mod {module};\n" for module in modules))
