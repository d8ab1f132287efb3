// Package outbound decides which addresses the arena may call when a user supplies the URL. It prevents
// server-side request forgery, in which a user registers a URL that points into the operator's private
// network. A Policy holds the rule, and its Transport applies the rule to every call.
package outbound

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"
)

// connectTimeout limits the time that a call may spend on connecting.
const connectTimeout = 2 * time.Second

// ErrRefused means that the Policy does not allow a URL or an address. Errors wrap it, so test for it with errors.Is.
var ErrRefused = errors.New("this arena calls only HTTPS URLs on public addresses")

// Policy says which URLs may be called. The zero Policy allows only HTTPS, and only public addresses.
type Policy struct {
	// AllowPrivate allows private addresses, and also plain HTTP.
	AllowPrivate bool
	// Resolve and Dial, if set, replace the system's DNS look-up and dialler.
	Resolve func(ctx context.Context, host string) ([]netip.Addr, error)
	Dial    func(ctx context.Context, address netip.AddrPort) (net.Conn, error)
}

// CheckURL returns ErrRefused for a URL that is visibly not allowed. It makes no DNS look-up:
// the addresses of a host name are checked when the Transport connects.
func (p Policy) CheckURL(u *url.URL) error {
	if p.AllowPrivate {
		return nil
	}
	if u.Scheme != "https" {
		return fmt.Errorf("%w, and this one is plain HTTP", ErrRefused)
	}
	host := strings.ToLower(strings.TrimSuffix(u.Hostname(), "."))
	if address, err := netip.ParseAddr(host); err == nil && isPublic(address) {
		return nil
	} else if err == nil || isLocalName(host) {
		return fmt.Errorf("%w, and %s is not public", ErrRefused, host)
	}
	return nil
}

// isLocalName also catches 2130706433, 127.1 and 0x7f.1, which some resolvers read as addresses.
func isLocalName(host string) bool {
	last := host[strings.LastIndex(host, ".")+1:]
	return last == "localhost" || strings.Trim(last, "0123456789") == "" || strings.HasPrefix(last, "0x")
}

// Transport returns a transport that checks every call against the policy. It follows no redirects and uses no proxy.
func (p Policy) Transport() *Transport {
	dial := (&net.Dialer{Timeout: connectTimeout}).DialContext
	if !p.AllowPrivate || p.Resolve != nil || p.Dial != nil {
		dial = p.dialChecked
	}
	return &Transport{policy: p, Transport: &http.Transport{
		DialContext:            dial,
		ForceAttemptHTTP2:      true,
		TLSHandshakeTimeout:    connectTimeout,
		DisableCompression:     true,
		MaxResponseHeaderBytes: 64 << 10,
		MaxIdleConns:           1024,
		MaxIdleConnsPerHost:    512,
		IdleConnTimeout:        30 * time.Second,
		// A turn's request then goes out in one write, and not in two or three.
		WriteBufferSize: 16 << 10,
	}}
}

// Transport is an http.RoundTripper that enforces a Policy.
type Transport struct {
	*http.Transport
	policy Policy
}

// RoundTrip makes one call. It returns ErrRefused if the policy forbids the URL, or all addresses of its host.
func (t *Transport) RoundTrip(request *http.Request) (*http.Response, error) {
	if err := t.policy.CheckURL(request.URL); err != nil {
		return nil, err
	}
	return t.Transport.RoundTrip(request)
}

// dialChecked connects to exactly the addresses that it checked, so that a second DNS answer cannot bypass the check.
func (p Policy) dialChecked(ctx context.Context, _, hostPort string) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	host, portText, err := net.SplitHostPort(hostPort)
	if err != nil {
		return nil, err
	}
	port, err := net.DefaultResolver.LookupPort(ctx, "tcp", portText)
	if err != nil {
		return nil, err
	}
	addresses, err := p.resolve(ctx, host)
	if err != nil {
		return nil, err
	}
	var allowed []netip.AddrPort
	for _, address := range addresses {
		if p.AllowPrivate || isPublic(address) {
			allowed = append(allowed, netip.AddrPortFrom(address.Unmap(), uint16(port)))
		}
	}
	err = fmt.Errorf("%w, and %s has no public address", ErrRefused, host)
	for i, address := range allowed {
		// An address that does not respond must leave time for the next one.
		deadline, _ := ctx.Deadline()
		attempt, cancel := context.WithTimeout(ctx, time.Until(deadline)/time.Duration(min(2, len(allowed)-i)))
		var conn net.Conn
		conn, err = p.dial(attempt, address)
		cancel()
		if err == nil {
			return conn, nil
		}
	}
	return nil, err
}

func (p Policy) resolve(ctx context.Context, host string) ([]netip.Addr, error) {
	if address, err := netip.ParseAddr(host); err == nil {
		return []netip.Addr{address}, nil
	}
	if p.Resolve != nil {
		return p.Resolve(ctx, host)
	}
	return net.DefaultResolver.LookupNetIP(ctx, "ip", host)
}

func (p Policy) dial(ctx context.Context, address netip.AddrPort) (net.Conn, error) {
	if p.Dial != nil {
		return p.Dial(ctx, address)
	}
	return new(net.Dialer).DialContext(ctx, "tcp", address.String())
}
