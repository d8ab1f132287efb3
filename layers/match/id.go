package match

import (
	"crypto/sha256"
	"fmt"
)

// LocalID returns the id of the match with this seed. `acb play` and the browser use the same id.
func LocalID(seed uint64) string {
	digest := sha256.Sum256(fmt.Append(nil, seed))
	return fmt.Sprintf("m_%x", digest[:8])
}
