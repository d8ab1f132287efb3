//go:build cloud

package cloudtest

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/fstest"
	"time"

	"github.com/aicodebattle/acb/layers/deployment"
)

// tool runs one of package.json's programs, with the version of Node that package.json pins.
func tool(ctx context.Context, name string, args ...string) *exec.Cmd {
	bin, _ := filepath.Abs(filepath.Join(root, "node_modules/.bin"))
	cmd := exec.CommandContext(ctx, filepath.Join(bin, name), args...)
	cmd.Env = append(os.Environ(), "PATH="+bin+":"+os.Getenv("PATH"),
		"WRANGLER_SEND_METRICS=false", "WRANGLER_HIDE_BANNER=true", "CLOUDFLARE_CF_FETCH_ENABLED=false")
	return cmd
}

func freeAddress(t testing.TB) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer listener.Close()
	return listener.Addr().String()
}

var routineLines = regexp.MustCompile(`(?m)^((START|END|REPORT) RequestId|.*failed to get the next invoke).*\n`)

// serve starts a server in a process group of its own, and waits until it listens. Its output is shown if the test fails.
func serve(t testing.TB, cmd *exec.Cmd, address string) (stop func(), err error) {
	log, err := os.CreateTemp(t.TempDir(), "")
	if err != nil {
		return nil, err
	}
	cmd.Stdout = log
	cmd.Stderr = log
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	ended := make(chan struct{})
	go func() {
		_ = cmd.Wait()
		_ = log.Close()
		close(ended)
	}()
	stop = sync.OnceFunc(func() {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		<-ended
	})
	t.Cleanup(func() {
		stop()
		if t.Failed() {
			text, _ := os.ReadFile(log.Name())
			text = routineLines.ReplaceAll(text, nil)
			if len(text) > 0 {
				t.Logf("%s:\n%s", filepath.Base(cmd.Path), text[max(len(text)-1500, 0):])
			}
		}
	})
	for {
		if conn, err := net.Dial("tcp", address); err == nil {
			return stop, conn.Close()
		}
		select {
		case <-ended:
			return nil, fmt.Errorf("%s exited before it listened", cmd.Path)
		case <-time.After(10 * time.Millisecond):
		}
	}
}

// workerd is `wrangler dev` on a copy of the project's files.
type workerd struct {
	t            testing.TB
	dir, address string
	// stop is nil until the server has started.
	stop func()
}

// storageFolder is where wrangler keeps the contents of D1 and R2.
const storageFolder = ".wrangler/state"

func newWorkerd(t testing.TB) *workerd {
	w := &workerd{t: t, dir: t.TempDir(), address: freeAddress(t)}
	for _, folder := range []string{"functions/edge", "site/dist", "layers/store/migrations"} {
		must(t, os.CopyFS(filepath.Join(w.dir, folder), os.DirFS(filepath.Join(root, folder))))
	}
	// The Worker imports npm packages.
	packages, err := filepath.Abs(filepath.Join(root, "node_modules"))
	must(t, err)
	must(t, os.Symlink(packages, filepath.Join(w.dir, "node_modules")))
	w.copyConfig()
	return w
}

func (w *workerd) url() string { return "http://" + w.address }

func (w *workerd) appendToFile(name, text string) {
	old, _ := os.ReadFile(filepath.Join(w.dir, name))
	must(w.t, os.WriteFile(filepath.Join(w.dir, name), append(old, text...), 0o600))
}

func (w *workerd) copyConfig() {
	config, err := os.ReadFile(filepath.Join(root, "wrangler.toml"))
	must(w.t, err)
	must(w.t, os.WriteFile(filepath.Join(w.dir, "wrangler.toml"), config, 0o600))
}

// enableS3 serves both buckets through the S3 API, each with its own token.
// wrangler serves only a bucket that is bound to the Worker, so this binds the private one too.
func (w *workerd) enableS3(public, private deployment.Token) {
	keys := func(token deployment.Token) string {
		return fmt.Sprintf("local_dev.experimental_s3_credentials = { accessKeyId = %q, secretAccessKey = \"%x\" }\n", token.ID, sha256.Sum256([]byte(token.Value)))
	}
	w.copyConfig()
	// wrangler.toml ends with the public bucket.
	w.appendToFile("wrangler.toml", keys(public)+"[[r2_buckets]]\nbinding = \"UNUSED\"\nbucket_name = \""+deployment.PrivateBucket+"\"\n"+keys(private))
}

// saveStorage copies the contents of D1 and R2 into memory. The server must be stopped.
func (w *workerd) saveStorage() fs.FS {
	saved := fstest.MapFS{}
	storage := os.DirFS(filepath.Join(w.dir, storageFolder))
	must(w.t, fs.WalkDir(storage, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(storage, path)
		saved[path] = &fstest.MapFile{Data: data}
		return err
	}))
	return saved
}

func (w *workerd) loadStorage(saved fs.FS) {
	must(w.t, os.CopyFS(filepath.Join(w.dir, storageFolder), saved))
}

func (w *workerd) wrangler(args ...string) *exec.Cmd {
	cmd := tool(context.WithoutCancel(w.t.Context()), "wrangler", args...)
	cmd.Dir = w.dir
	return cmd
}

func (w *workerd) migrate() {
	if output, err := w.wrangler("d1", "migrations", "apply", deployment.Database, "--local").CombinedOutput(); err != nil {
		w.t.Fatalf("%v: %s", err, output)
	}
}

func (w *workerd) start() error {
	host, port, _ := net.SplitHostPort(w.address)
	_, inspector, _ := net.SplitHostPort(freeAddress(w.t))
	stop, err := serve(w.t, w.wrangler("dev", "--local", "--ip", host, "--port", port, "--inspector-ip", host, "--inspector-port", inspector, "--log-level", "warn"), w.address)
	w.stop = stop
	return err
}

type answer struct {
	status int
	header http.Header
	body   string
}

// plainClient returns a response as the server sent it: it does not decompress it or follow redirects.
var plainClient = &http.Client{
	Transport:     &http.Transport{DisableCompression: true},
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// call sends a request. headers is a list of alternating names and values.
func call(t testing.TB, method, url, body string, headers ...string) answer {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body))
	must(t, err)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := plainClient.Do(request)
	must(t, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	must(t, err)
	return answer{response.StatusCode, response.Header, string(text)}
}
