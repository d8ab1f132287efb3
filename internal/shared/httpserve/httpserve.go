// Package httpserve has what all of acb's HTTP servers share: opening the address of an --addr flag,
// timeouts, a clean shutdown, and a check of the Host and Origin headers for servers on loopback.
package httpserve

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"strings"
	"time"
)

// Listen opens the address of an --addr flag.
func Listen(addr string) (net.Listener, error) {
	listener, err := net.Listen("tcp", addr)
	switch {
	case err == nil:
		return listener, nil
	// Windows has a different message and a different error number.
	case strings.Contains(err.Error(), "already in use"), strings.Contains(err.Error(), "Only one usage"):
		return nil, fmt.Errorf("%s is already in use: stop the program that has that port, or choose another with --addr", addr)
	case errors.Is(err, os.ErrPermission):
		return nil, fmt.Errorf("no permission to listen on %s: choose a port above 1023 with --addr", addr)
	}
	return nil, fmt.Errorf("%w: give --addr as HOST:PORT with an address of this machine, such as 127.0.0.1:8787", err)
}

// IsLoopback reports whether only this machine can reach the listener.
func IsLoopback(listener net.Listener) bool {
	return listener.Addr().(*net.TCPAddr).IP.IsLoopback()
}

// IsLoopbackAddr is IsLoopback for an address that is not open yet.
func IsLoopbackAddr(addr string) bool {
	host, _, _ := net.SplitHostPort(addr) // Listen reports a bad address.
	return IsLoopbackName(host)
}

// URL returns the address at which this machine reaches the listener.
func URL(listener net.Listener) string {
	address := *listener.Addr().(*net.TCPAddr)
	if address.IP.IsUnspecified() {
		address.IP = net.IPv4(127, 0, 0, 1)
	}
	return "http://" + address.String()
}

// Run serves until ctx ends. A client that sends or reads slowly loses its connection.
func Run(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       10 * time.Second,
		WriteTimeout:      2 * time.Minute,
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	ended := make(chan error, 1)
	go func() { ended <- server.Serve(listener) }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	_ = server.Shutdown(grace) // Close ends any connections that are still open after this.
	return server.Close()
}
