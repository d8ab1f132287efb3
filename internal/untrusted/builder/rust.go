package builder

import (
	"cmp"
	"context"
	"errors"
	"os"
)

const rustc = `"$RUSTC" --edition 2021 --cap-lints allow -C strip=symbols -C codegen-units=1 `

func findRust(ctx context.Context) (*recipe, error) {
	root, err := queryPath(ctx, cmp.Or(os.Getenv("RUSTC"), "rustc"), "--print", "sysroot")
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat("/usr/bin/cc"); err != nil {
		return nil, errors.New("there is no /usr/bin/cc")
	}
	r := rustRecipe(root, "")
	// The kit does the heavy work, so the strategy is optimised only lightly.
	r.compile = rustc + `-C opt-level=1 --extern library=libkit.rlib -o "$OUT/bot" src/stdio.rs`
	r.run = []string{programFolder + "/bot"}
	r.wasm = findRustWasm(root)
	return r, nil
}

// findRustWasm chooses a compiler as the kit's build-wasm.sh does: the system's compiler may have a target that the user's lacks.
func findRustWasm(ownRoot string) *recipe {
	for _, target := range []string{"wasm32-wasip1", "wasm32-wasi", "wasm32-unknown-unknown"} {
		for _, root := range []string{ownRoot, "/usr"} {
			if _, err := os.Stat(root + "/lib/rustlib/" + target + "/lib"); err == nil {
				r := rustRecipe(root, "--target "+target)
				r.compile = rustc + `-O --extern library=libkit.rlib --crate-type cdylib --target ` + target + ` -o "$OUT/bot.wasm" src/wasm.rs`
				return r
			}
		}
	}
	return nil
}

func rustRecipe(root, flags string) *recipe {
	compiler := root + "/bin/rustc"
	return &recipe{
		paths: []string{compiler, root + "/lib"}, private: []string{root}, env: []string{"RUSTC=" + compiler},
		version: []string{compiler, "--version"}, oldest: [2]int{1, 63},
		glue:    map[string]string{"src/library.rs": "library.rs", "src/stdio.rs": "stdio.rs", "src/wasm.rs": "wasm.rs"},
		prepare: rustc + flags + ` -O --crate-type rlib --crate-name kit --out-dir "$OUT" src/library.rs`,
	}
}
