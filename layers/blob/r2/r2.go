// Package r2 implements blob.Store in a bucket of R2, which is Cloudflare's object storage. It
// uses the S3 API of R2, through the AWS SDK.
package r2

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/aws/ratelimit"
	"github.com/aws/aws-sdk-go-v2/aws/retry"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
	smithyhttp "github.com/aws/smithy-go/transport/http"

	"github.com/aicodebattle/acb/layers/blob"
	"github.com/aicodebattle/acb/layers/deployment"
)

// Bucket is a blob.Store in one R2 bucket. Every call is safe to repeat, so the SDK retries it
// after a failure. If a PutIfAbsent took effect but its response was lost, the retry reports
// that the file already existed. The caller then reads back its own file.
type Bucket struct {
	client *s3.Client
	name   *string
}

// New returns a Bucket without making a network call. Files are stored with their HTTP
// headers, so that a bucket with its own domain can serve them directly.
func New(endpoint, name string, token func(context.Context) (deployment.Token, error), transport http.RoundTripper) *Bucket {
	return &Bucket{name: &name, client: s3.New(s3.Options{
		BaseEndpoint: &endpoint, Region: "auto", UsePathStyle: true,
		HTTPClient:                 &http.Client{Transport: transport, Timeout: 15 * time.Second},
		RequestChecksumCalculation: aws.RequestChecksumCalculationWhenRequired,
		ResponseChecksumValidation: aws.ResponseChecksumValidationWhenRequired,
		// Waiting for "100 Continue" would only add a round trip.
		ContinueHeaderThresholdBytes: -1,
		Credentials: aws.CredentialsProviderFunc(func(ctx context.Context) (aws.Credentials, error) {
			// R2 takes an API token's id as the access key, and the hash of its value as the secret.
			t, err := token(ctx)
			secret := sha256.Sum256([]byte(t.Value))
			return aws.Credentials{AccessKeyID: t.ID, SecretAccessKey: hex.EncodeToString(secret[:])}, err
		}),
		Retryer: retry.NewStandard(func(o *retry.StandardOptions) {
			o.MaxAttempts, o.MaxBackoff, o.RateLimiter = 5, 2*time.Second, ratelimit.None
			// R2 accepts one write a second to a key, and conditional writes may conflict.
			busy := map[int]struct{}{http.StatusTooManyRequests: {}, http.StatusConflict: {}}
			o.Retryables = append(o.Retryables, retry.RetryableHTTPStatusCode{Codes: busy})
		}),
	})}
}

func checkKey(key string) error {
	if !blob.ValidKey(key) {
		return fmt.Errorf("%.80q is not a valid key: %w", key, blob.ErrNotFound)
	}
	return nil
}

// Get returns the contents of a file, or blob.ErrNotFound. A missing bucket is a different error.
func (b *Bucket) Get(ctx context.Context, key string) ([]byte, error) {
	if err := checkKey(key); err != nil {
		return nil, err
	}
	object, err := b.client.GetObject(ctx, &s3.GetObjectInput{Bucket: b.name, Key: &key})
	if errors.As(err, new(*types.NoSuchKey)) {
		return nil, fmt.Errorf("%s: %w", key, blob.ErrNotFound)
	} else if err != nil {
		return nil, err
	}
	defer object.Body.Close()
	return io.ReadAll(object.Body)
}

// Put writes or replaces a file.
func (b *Bucket) Put(ctx context.Context, key string, data []byte) error {
	return b.put(ctx, key, data, nil)
}

// PutIfAbsent writes a file with a conditional PUT, and reports whether this call wrote it.
func (b *Bucket) PutIfAbsent(ctx context.Context, key string, data []byte) (bool, error) {
	err := b.put(ctx, key, data, aws.String("*"))
	if refused, ok := errors.AsType[*smithyhttp.ResponseError](err); ok && refused.HTTPStatusCode() == http.StatusPreconditionFailed {
		return false, nil
	}
	return err == nil, err
}

func (b *Bucket) put(ctx context.Context, key string, data []byte, ifNoneMatch *string) error {
	if err := checkKey(key); err != nil {
		return err
	}
	headers := blob.HeadersFor(key)
	if headers.ContentEncoding != "" {
		// R2 decompresses a file that has a Content-Encoding for any client that does not ask for one,
		// including this client.
		headers.ContentType = "application/" + headers.ContentEncoding
	}
	_, err := b.client.PutObject(ctx, &s3.PutObjectInput{
		Bucket: b.name, Key: &key, Body: bytes.NewReader(data), IfNoneMatch: ifNoneMatch,
		ContentType: &headers.ContentType, CacheControl: &headers.CacheControl,
	})
	return err
}

// Delete removes a file.
func (b *Bucket) Delete(ctx context.Context, key string) error {
	if err := checkKey(key); err != nil {
		return err
	}
	_, err := b.client.DeleteObject(ctx, &s3.DeleteObjectInput{Bucket: b.name, Key: &key})
	return err
}

// List returns the sorted keys of all files below a folder. The folder "" means the whole bucket.
func (b *Bucket) List(ctx context.Context, folder string) (keys []string, err error) {
	if folder != "" {
		folder = strings.TrimSuffix(folder, "/") + "/"
	}
	pages := s3.NewListObjectsV2Paginator(b.client, &s3.ListObjectsV2Input{Bucket: b.name, Prefix: &folder})
	for pages.HasMorePages() {
		page, err := pages.NextPage(ctx)
		if err != nil {
			return nil, err
		}
		for _, object := range page.Contents {
			if key := aws.ToString(object.Key); blob.ValidKey(key) {
				keys = append(keys, key)
			}
		}
	}
	return keys, nil
}
