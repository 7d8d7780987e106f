package handlers

import (
	"cmp"
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"github.com/go-chi/httprate"
)

// callerOf returns whom a request counts against, in rate limits and in taking
// turns: its key or, with no keys, its address. An IPv6 /64 is one caller.
func callerOf(r *http.Request) string {
	return cmp.Or(ownerOf(r), httprate.CanonicalizeIP(notesOf(r).client))
}

// clientOf returns the address that a request came from. It follows X-Forwarded-For
// back from the peer for as long as the hops are trusted, and ends at the first that
// is not, or else at the last that has an address.
func (a Access) clientOf(r *http.Request) string {
	client, ok := parseHop(r.RemoteAddr)
	if !ok {
		return ""
	}
	hops := strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")
	for _, hop := range slices.Backward(hops) {
		hop = strings.TrimSpace(hop)
		if hop == "" {
			continue
		}
		address, ok := parseHop(hop)
		if !ok || !a.trusts(client) {
			break
		}
		client = address
	}
	return client.String()
}

func (a Access) trusts(address netip.Addr) bool {
	return slices.ContainsFunc(a.TrustedProxies, func(proxies netip.Prefix) bool { return proxies.Contains(address) })
}

// parseHop reads an address, with or without a port or brackets.
func parseHop(text string) (netip.Addr, bool) {
	if withPort, err := netip.ParseAddrPort(text); err == nil {
		text = withPort.Addr().String()
	}
	address, err := netip.ParseAddr(strings.Trim(text, "[]"))
	return address.Unmap().WithZone(""), err == nil
}
