package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"io/fs"
	"maps"
	"slices"
)

// The system's tar and zip differ between machines, and would record the owner and the time of the build.

func (r *release) mode(path string) fs.FileMode {
	if path == r.program {
		return 0o755
	}
	return 0o644
}

func (r *release) tarGz() ([]byte, error) {
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	archive := tar.NewWriter(zipper)
	for _, path := range slices.Sorted(maps.Keys(r.files)) {
		header := &tar.Header{Name: r.name + "/" + path, Mode: int64(r.mode(path)), Size: int64(len(r.files[path])), ModTime: r.date}
		if err := archive.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(r.files[path]); err != nil {
			return nil, err
		}
	}
	err := cmp.Or(archive.Close(), zipper.Close())
	return packed.Bytes(), err
}

func (r *release) zip() ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, path := range slices.Sorted(maps.Keys(r.files)) {
		header := &zip.FileHeader{Name: r.name + "/" + path, Method: zip.Deflate, Modified: r.date}
		header.SetMode(r.mode(path))
		file, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := file.Write(r.files[path]); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}
