package main

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed peer/circulation.cc
var peerSource string

// peer is the path of the compiled LEMON program.
type peer string

// answer is what one of LEMON's methods found.
type answer struct {
	cost    int64
	seconds float64
}

func compilePeer(ctx context.Context, dir string) (peer, error) {
	path := filepath.Join(dir, "circulation")
	compiler := exec.CommandContext(ctx, "g++", "-std=c++17", "-O3", "-DNDEBUG", "-w", "-o", path, "-x", "c++", "-")
	compiler.Stdin, compiler.Stderr = strings.NewReader(peerSource), os.Stderr
	if err := compiler.Run(); err != nil {
		return "", fmt.Errorf("compile the peer, which needs g++ and LEMON's headers: %w", err)
	}
	return peer(path), nil
}

// solve returns the answers of network simplex and of cost scaling.
func (p peer) solve(ctx context.Context, net *network, runs int) (answers [2]answer, err error) {
	var input bytes.Buffer
	fmt.Fprintln(&input, net.nodes, len(net.arcs), runs)
	for _, a := range net.arcs {
		fmt.Fprintln(&input, a.from, a.to, a.cost, a.capacity)
	}
	program := exec.CommandContext(ctx, string(p))
	program.Stdin, program.Stderr = &input, os.Stderr
	output, err := program.Output()
	if err != nil {
		return answers, fmt.Errorf("run LEMON: %w", err)
	}
	lines := bytes.NewReader(output)
	for i := range answers {
		var solved bool
		if _, err := fmt.Fscanln(lines, &solved, &answers[i].cost, &answers[i].seconds); err != nil {
			return answers, fmt.Errorf("read LEMON's answer: %w", err)
		}
		if !solved {
			return answers, errors.New("LEMON found no optimum")
		}
	}
	return answers, nil
}
