// Command archive makes the release archive of one binary, with its docs, licences and shell completions. scripts/build runs it, in the project's root.
package main

import (
	"cmp"
	"crypto/sha256"
	"debug/buildinfo"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// completions has the name under which each shell looks for its script.
var completions = map[string]string{"bash": "acb.bash", "fish": "acb.fish", "powershell": "acb.ps1", "zsh": "_acb"}

// release is an archive's content, by path inside its one folder.
type release struct {
	name, program string
	date          time.Time
	files         map[string][]byte
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 4 {
		log.Fatal("Usage: archive ACB_FOR_THIS_MACHINE BINARY DIR")
	}
	if err := run(os.Args[1], os.Args[2], os.Args[3]); err != nil {
		log.Fatal("archive: ", err)
	}
}

func run(acb, binary, folder string) error {
	r, err := gather(acb, binary)
	if err != nil {
		return err
	}
	pack, ending := r.tarGz, ".tar.gz"
	if strings.HasSuffix(r.program, ".exe") {
		pack, ending = r.zip, ".zip"
	}
	packed, err := pack()
	if err != nil {
		return err
	}
	path := filepath.Join(folder, r.name+ending)
	// It has another name until it is complete, so that SHA256SUMS never lists a partial file.
	if err := cmp.Or(os.MkdirAll(folder, 0o755), os.WriteFile(path+".part", packed, 0o644)); err != nil {
		return err
	}
	if err := os.Rename(path+".part", path); err != nil {
		return err
	}
	fmt.Printf("Built %s (%.0f MB)\n", path, float64(len(packed))/1e6)
	return writeChecksums(folder)
}

// gather takes the version, the platform and the date from the binary itself.
func gather(acb, binary string) (*release, error) {
	build, err := buildinfo.ReadFile(binary)
	if err != nil {
		return nil, err
	}
	stamp := map[string]string{}
	for _, setting := range build.Settings {
		stamp[setting.Key] = setting.Value
	}
	r := &release{program: "acb", files: map[string][]byte{}}
	r.name = strings.Join([]string{"acb", strings.Trim(build.Main.Version, "()"), stamp["GOOS"], stamp["GOARCH"]}, "-")
	if stamp["GOOS"] == "windows" {
		r.program += ".exe"
	}
	r.date, err = time.Parse(time.RFC3339, stamp["vcs.time"])
	if err != nil {
		r.date = time.Now()
	}
	r.files[r.program], err = os.ReadFile(binary)
	if err != nil {
		return nil, err
	}
	for shell, name := range completions {
		r.files["completions/"+name], err = output(exec.Command(acb, "completion", shell))
		if err != nil {
			return nil, err
		}
	}
	r.files["THIRD-PARTY-NOTICES.txt"], err = notices(build.GoVersion, stamp["GOOS"], stamp["GOARCH"])
	if err != nil {
		return nil, err
	}
	return r, cmp.Or(r.add("README.md"), r.add("LICENSE"), r.add("docs"))
}

// add takes a file or folder of the project, except hidden files.
func (r *release) add(root string) error {
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			r.files[filepath.ToSlash(path)], err = os.ReadFile(path)
		}
		return err
	})
}

func output(cmd *exec.Cmd) ([]byte, error) {
	cmd.Stderr = os.Stderr
	return cmd.Output()
}

// writeChecksums lists every archive in the folder, as sha256sum would.
func writeChecksums(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	var list []byte
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, "acb-") && (strings.HasSuffix(name, ".tar.gz") || strings.HasSuffix(name, ".zip")) {
			content, err := os.ReadFile(filepath.Join(folder, name))
			if err != nil {
				return err
			}
			list = fmt.Appendf(list, "%x  %s\n", sha256.Sum256(content), name)
		}
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), list, 0o644)
}
