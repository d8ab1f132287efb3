package arena

import (
	"context"
	"net/netip"
)

// Client describes the sender of an HTTP request. The server that hosts the function fills it
// in, because only that server knows which proxies to trust.
type Client struct {
	Address netip.Addr
	// Secure is whether the request came over HTTPS or loopback.
	Secure bool
}

type clientKey struct{}

// WithClient returns a context that carries the client. The server calls it before it passes a request to a function.
func WithClient(ctx context.Context, client Client) context.Context {
	return context.WithValue(ctx, clientKey{}, client)
}

// ClientOf returns the client that WithClient stored, or the zero Client if there is none.
func ClientOf(ctx context.Context) Client {
	client, _ := ctx.Value(clientKey{}).(Client)
	return client
}
