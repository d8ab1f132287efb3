// Package cloudtest runs a cloud arena on one machine: the Worker, D1 and R2 in workerd, the stack's own binary
// in AWS's Lambda emulator, and its state machine in aws-local-stepfunctions. SSM, IAM, function URLs and
// Cloudflare's REST API are stand-ins. Run it with `scripts/test cloud`, which makes what it needs.
package cloudtest
