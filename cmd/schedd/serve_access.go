package main

import (
	"errors"
	"fmt"
	"net/netip"
	"strings"

	"github.com/rs/zerolog"

	"github.com/schedd/schedd/internal/handlers"
)

// access reads the flags of the group Access, and warns of those that cannot do what they seem to.
func (c *serveCommand) access(log zerolog.Logger) (handlers.Access, error) {
	keys, keysErr := c.keys(log)
	proxies, proxiesErr := parseProxies(c.TrustedProxies)
	access := handlers.Access{Keys: keys, RateLimit: c.RateLimit, Origins: parseOrigins(c.CORSOrigins, log), TrustedProxies: proxies}
	return access, errors.Join(keysErr, proxiesErr)
}

func (c *serveCommand) keys(log zerolog.Logger) ([]string, error) {
	switch {
	case c.APIKeys != nil && *c.APIKeys != "":
		return readKeys(*c.APIKeys)
	case c.RequireKeys:
		return nil, errors.New("--require-keys is set, and --api-keys (SCHEDD_API_KEYS) is missing or empty; give it at least one key")
	case c.APIKeys != nil:
		// An error, so that no --log-level hides it.
		log.Error().Msg("--api-keys (SCHEDD_API_KEYS) is set but EMPTY, so NO KEY IS NEEDED: anyone who can connect can solve, and can read every job; " +
			"give it a key, and set --require-keys to refuse to start like this")
	}
	return nil, nil
}

// wordsOf splits a flag's values at white space too, and drops the empty ones.
func wordsOf(values []string) []string { return strings.Fields(strings.Join(values, " ")) }

func parseProxies(values []string) ([]netip.Prefix, error) {
	var proxies []netip.Prefix
	for _, text := range wordsOf(values) {
		proxy, err := netip.ParsePrefix(text)
		if address, notAlone := netip.ParseAddr(text); notAlone == nil {
			proxy, err = address.Unmap().Prefix(address.Unmap().BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("--trusted-proxies: %q is not an address, or a range such as 10.0.0.0/8", text)
		}
		proxies = append(proxies, proxy)
	}
	return proxies, nil
}

var defaultPorts = map[string]string{"http": ":80", "https": ":443"}

// parseOrigins writes origins as browsers send them (RFC 6454, 6.2): in lower case,
// with no final slash and no default port.
func parseOrigins(values []string, log zerolog.Logger) []string {
	var origins []string
	for _, text := range wordsOf(values) {
		origin := strings.TrimSuffix(strings.ToLower(text), "/")
		scheme, host, hasScheme := strings.Cut(origin, "://")
		if strings.Contains(host, "/") || !hasScheme && origin != "null" && !strings.Contains(origin, "*") {
			log.Warn().Msgf("--cors-origins: no page has the origin %q; write a scheme and a host, such as https://app.example.com", text)
		}
		origins = append(origins, strings.TrimSuffix(origin, defaultPorts[scheme]))
	}
	return origins
}
