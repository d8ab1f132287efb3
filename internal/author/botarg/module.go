package botarg

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/aicodebattle/acb/layers/wasmbot"
)

var modulePath = regexp.MustCompile(`^(.+\.(?i:wasm))(?:#(.*))?$`)

// loadModule compiles the file once for all of a command's matches. The module stays loaded until the process exits.
func (b *Bot) loadModule(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, wasmbot.MaxFile+1))
	if err != nil {
		return err
	}
	b.Module, err = wasmbot.Compile(context.Background(), content)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	b.Name = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return nil
}
