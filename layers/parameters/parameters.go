// Package parameters keeps a cloud arena's secrets and settings in the Parameter Store of AWS
// Systems Manager (SSM). A parameter is a named text value, and package deployment defines the
// names. Values are cached, so a change takes some minutes to reach every function.
package parameters

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/ssm"
	"github.com/aws/aws-sdk-go-v2/service/ssm/types"

	"github.com/aicodebattle/acb/layers/deployment"
)

// How long a value is cached. KMS charges for each read of a secret, so secrets use longLife. The
// settings use ShortLife, and so does the master key, because a key rotation has to wait for this time.
const (
	ShortLife = 2 * time.Minute
	longLife  = 30 * time.Minute
)

// ErrMissing is the error for a parameter that does not exist.
var ErrMissing = errors.New("no such SSM parameter")

// Store reads and writes parameters, and caches what it reads.
type Store struct {
	client *ssm.Client
	now    func() time.Time

	mu     sync.Mutex
	cached map[string]entry
}

type entry struct {
	// value is empty for a missing parameter.
	value  string
	expiry time.Time
}

// New returns a Store without making a network call.
func New(config aws.Config, now func() time.Time) *Store {
	return &Store{client: ssm.NewFromConfig(config), now: now, cached: map[string]entry{}}
}

// Fetch loads up to 10 parameters into the cache, in one call. It skips those that are already cached.
func (s *Store) Fetch(ctx context.Context, names ...string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	// A Lambda is frozen between calls, which the monotonic clock may miss.
	now := s.now().Round(0)
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return now.Before(s.cached[name].expiry) })
	if len(names) == 0 {
		return nil
	}
	found, err := s.client.GetParameters(ctx, &ssm.GetParametersInput{Names: names, WithDecryption: aws.Bool(true)})
	if err != nil {
		return fmt.Errorf("%s: %w", strings.Join(names, ", "), err)
	}
	for _, name := range names {
		s.cached[name] = entry{expiry: now.Add(ShortLife)}
	}
	for _, p := range found.Parameters {
		name, life := aws.ToString(p.Name), ShortLife
		if p.Type == types.ParameterTypeSecureString && name != deployment.MasterKey {
			life = longLife
		}
		s.cached[name] = entry{aws.ToString(p.Value), now.Add(life)}
	}
	return nil
}

// Get returns a parameter's value, or ErrMissing.
func (s *Store) Get(ctx context.Context, name string) (string, error) {
	if err := s.Fetch(ctx, name); err != nil {
		return "", err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if value := s.cached[name].value; value != "" {
		return value, nil
	}
	return "", fmt.Errorf("%w as %s in %s: check AWS_REGION, or run scripts/deploy", ErrMissing, name, s.client.Options().Region)
}

// GetJSON decodes a parameter's JSON value into the pointer into. It returns ErrMissing as Get does.
func (s *Store) GetJSON(ctx context.Context, name string, into any) error {
	text, err := s.Get(ctx, name)
	if err == nil && json.Unmarshal([]byte(text), into) != nil {
		return fmt.Errorf("the SSM parameter %s is damaged: delete it, and run scripts/deploy", name)
	}
	return err
}

// Put writes or replaces a value. A parameter in deployment.SecretFolder is encrypted with the account's default key.
func (s *Store) Put(ctx context.Context, name, value string) error {
	return s.put(ctx, name, value, true)
}

// PutIfAbsent writes a value unless the parameter exists. An existing value is not an error:
// it may come from a duplicate run, or from an earlier call whose response was lost.
func (s *Store) PutIfAbsent(ctx context.Context, name, value string) error {
	if err := s.put(ctx, name, value, false); !errors.As(err, new(*types.ParameterAlreadyExists)) {
		return err
	}
	return nil
}

func (s *Store) put(ctx context.Context, name, value string, overwrite bool) error {
	defer s.expire(name)
	kind := types.ParameterTypeString
	if strings.HasPrefix(name, deployment.SecretFolder) {
		kind = types.ParameterTypeSecureString
	}
	_, err := s.client.PutParameter(ctx, &ssm.PutParameterInput{Name: &name, Value: &value, Type: kind, Overwrite: &overwrite})
	return err
}

// Delete removes a parameter. A missing parameter is not an error.
func (s *Store) Delete(ctx context.Context, name string) error {
	defer s.expire(name)
	_, err := s.client.DeleteParameters(ctx, &ssm.DeleteParametersInput{Names: []string{name}})
	return err
}

func (s *Store) expire(name string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cached[name] = entry{value: s.cached[name].value}
}

// Folder returns the values of all parameters below a path, by their full names. It does not decrypt secrets.
func (s *Store) Folder(ctx context.Context, path string) (map[string]string, error) {
	values := map[string]string{}
	pages := ssm.NewGetParametersByPathPaginator(s.client, &ssm.GetParametersByPathInput{
		Path: aws.String(strings.TrimSuffix(path, "/")), Recursive: aws.Bool(true),
	})
	for pages.HasMorePages() {
		page, err := pages.NextPage(ctx)
		if err != nil {
			return nil, err
		}
		for _, p := range page.Parameters {
			values[aws.ToString(p.Name)] = aws.ToString(p.Value)
		}
	}
	return values, nil
}
