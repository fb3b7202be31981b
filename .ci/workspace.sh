# Sourced by every script here. It goes to the root of the checkout, and asks Cargo what the
# workspace holds, so that no script has a list to keep up.
cd "$(dirname "${BASH_SOURCE[0]}")/.."
checkout=$PWD

# metadata EXPRESSION: the items of a Python expression over `workspace`, `crates` and `ll1`, one a line
metadata() {
  cargo metadata --no-deps --format-version=1 --manifest-path "$checkout/Cargo.toml" | python3 -c '
import json, sys
workspace = json.load(sys.stdin)
crates = workspace["packages"]
ll1 = next(crate for crate in crates if crate["name"] == "ll1")
print(*eval(sys.argv[1]), sep="\n")' "$1"
}

crates() { metadata '[crate["name"] for crate in crates]'; }
features() { metadata 'll1["features"]'; }

# The same features as a TOML array.
all_features() { metadata '[json.dumps(list(ll1["features"]))]'; }
