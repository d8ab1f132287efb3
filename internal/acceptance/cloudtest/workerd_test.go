//go:build cloud

package cloudtest

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/aicodebattle/acb/layers/deployment"
)

// tool runs one of package.json's programs, under the Node that it pins.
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
	cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = log, log, &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	ended := make(chan struct{})
	go func() { _, _ = cmd.Wait(), log.Close(); close(ended) }()
	stopped := false
	stop = func() {
		if !stopped {
			stopped = true
			_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
			<-ended
		}
	}
	t.Cleanup(func() {
		stop()
		if t.Failed() {
			text, _ := os.ReadFile(log.Name())
			if text = routineLines.ReplaceAll(text, nil); len(text) > 0 {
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
			return nil, fmt.Errorf("%s has ended", cmd.Path)
		case <-time.After(10 * time.Millisecond):
		}
	}
}

// workerd is `wrangler dev` on a copy of the project's files.
type workerd struct {
	t            testing.TB
	dir, address string
}

func newWorkerd(t testing.TB) *workerd {
	w := &workerd{t, t.TempDir(), freeAddress(t)}
	for _, folder := range []string{"functions/edge", "site/dist", "layers/store/migrations"} {
		must(t, os.CopyFS(filepath.Join(w.dir, folder), os.DirFS(filepath.Join(root, folder))))
	}
	config, err := os.ReadFile(filepath.Join(root, "wrangler.toml"))
	must(t, err)
	w.add("wrangler.toml", string(config))
	return w
}

func (w *workerd) url() string { return "http://" + w.address }

func (w *workerd) add(name, text string) {
	old, _ := os.ReadFile(filepath.Join(w.dir, name))
	must(w.t, os.WriteFile(filepath.Join(w.dir, name), append(old, text...), 0o600))
}

// openBuckets serves both through S3, each to its own token. Only a bound bucket is served, so here the private one is bound too.
func (w *workerd) openBuckets(public, private deployment.Token) {
	keys := func(token deployment.Token) string {
		return fmt.Sprintf("local_dev.experimental_s3_credentials = { accessKeyId = %q, secretAccessKey = \"%x\" }\n", token.ID, sha256.Sum256([]byte(token.Value)))
	}
	// wrangler.toml ends with the public bucket.
	w.add("wrangler.toml", keys(public)+"[[r2_buckets]]\nbinding = \"UNUSED\"\nbucket_name = \""+deployment.PrivateBucket+"\"\n"+keys(private))
}

func (w *workerd) wrangler(args ...string) *exec.Cmd {
	cmd := tool(context.WithoutCancel(w.t.Context()), "wrangler", args...)
	cmd.Dir = w.dir
	return cmd
}

func (w *workerd) migrate() {
	if said, err := w.wrangler("d1", "migrations", "apply", deployment.Database, "--local").CombinedOutput(); err != nil {
		w.t.Fatalf("%v: %s", err, said)
	}
}

func (w *workerd) start() error {
	host, port, _ := net.SplitHostPort(w.address)
	_, inspector, _ := net.SplitHostPort(freeAddress(w.t))
	_, err := serve(w.t, w.wrangler("dev", "--local", "--ip", host, "--port", port, "--inspector-ip", host, "--inspector-port", inspector, "--log-level", "warn"), w.address)
	return err
}

type answer struct {
	status int
	header http.Header
	body   string
}

// plainClient shows what is sent: it unpacks nothing and follows no redirect.
var plainClient = &http.Client{
	Transport:     &http.Transport{DisableCompression: true},
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// call takes headers as names and values in turn.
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
