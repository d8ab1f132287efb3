# In a clone: docker build -f docker/worker.Dockerfile -t acb-worker .
FROM golang:1.26-bookworm AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags=-s -o /acb ./cmd/acb

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /acb /acb
USER 65534:65534
ENTRYPOINT ["/acb", "worker"]
