// Package outbound decides which addresses the arena may call on a stranger's word.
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

// connectTimeout is the part of an exchange that connecting may take.
const connectTimeout = 2 * time.Second

// ErrRefused is wrapped by every refusal of a Policy.
var ErrRefused = errors.New("this arena calls only HTTPS URLs on public addresses")

// Policy is strict by default: HTTPS, and public addresses only.
type Policy struct {
	// AllowPrivate also admits plain HTTP.
	AllowPrivate bool
	// Resolve and Dial stand in for the system's, if set.
	Resolve func(ctx context.Context, host string) ([]netip.Addr, error)
	Dial    func(ctx context.Context, address netip.AddrPort) (net.Conn, error)
}

// CheckURL refuses what can be seen to be wrong without a look-up. Names are judged when they are dialled.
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

// Transport follows no redirect, uses no proxy, and holds every call to the policy.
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

// Transport is an http.RoundTripper under a Policy.
type Transport struct {
	*http.Transport
	policy Policy
}

// RoundTrip makes one call, if the policy admits its URL.
func (t *Transport) RoundTrip(request *http.Request) (*http.Response, error) {
	if err := t.policy.CheckURL(request.URL); err != nil {
		return nil, err
	}
	return t.Transport.RoundTrip(request)
}

// dialChecked dials the very addresses that it checked, so that a name gains nothing by changing its answer.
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
	var admitted []netip.AddrPort
	for _, address := range addresses {
		if p.AllowPrivate || isPublic(address) {
			admitted = append(admitted, netip.AddrPortFrom(address.Unmap(), uint16(port)))
		}
	}
	err = fmt.Errorf("%w, and %s has no public address", ErrRefused, host)
	for i, address := range admitted {
		// A dead address must leave time for the next.
		deadline, _ := ctx.Deadline()
		attempt, cancel := context.WithTimeout(ctx, time.Until(deadline)/time.Duration(min(2, len(admitted)-i)))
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
