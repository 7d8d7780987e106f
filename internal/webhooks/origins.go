package webhooks

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Origins are where deliveries may go, each as scheme://host:port. The zero value allows nothing.
type Origins []string

var (
	defaultPorts = map[string]string{"http": "80", "https": "443"}
	// plainHost leaves out wildcards, and names beyond ASCII, whose letters have several lower cases.
	plainHost = regexp.MustCompile(`^[A-Za-z0-9._:-]+$`)
)

// ParseOrigins reads a list of origins. A port may be left out if it is the scheme's.
func ParseOrigins(texts []string) (Origins, error) {
	var origins Origins
	for _, text := range texts {
		address, origin, err := parseURL(text)
		if err == nil && address.RequestURI() != "/" {
			err = errors.New("has a path or a query; an origin is only a scheme, a host and a port")
		}
		if err != nil {
			return nil, fmt.Errorf("%q %w", text, err)
		}
		origins = append(origins, origin)
	}
	return origins, nil
}

// Check returns why a URL may not be sent to, as the end of a sentence about it, or nil.
func (o Origins) Check(text string) error {
	_, origin, err := parseURL(text)
	switch {
	case err != nil:
		return err
	case !slices.Contains(o, origin):
		return fmt.Errorf("has the origin %s, which is not allowed; ask the operator to add it to --webhook-origins", origin)
	}
	return nil
}

func parseURL(text string) (address *url.URL, origin string, err error) {
	address, err = url.Parse(text)
	switch {
	case err != nil || defaultPorts[address.Scheme] == "" || address.Hostname() == "":
		return nil, "", errors.New("is not a URL that starts with http:// or https:// and a host")
	case address.User != nil:
		return nil, "", errors.New("has a user or a password; leave them out, and verify each delivery's signature")
	case strings.ContainsAny(text, "# "):
		return nil, "", errors.New("has a space or a #; percent-encode it")
	case !plainHost.MatchString(address.Hostname()):
		return nil, "", errors.New("must name one host, in ASCII and with no wildcard; write an international name in Punycode")
	}
	port, err := strconv.ParseUint(cmp.Or(address.Port(), defaultPorts[address.Scheme]), 10, 16)
	if err != nil || port == 0 {
		return nil, "", errors.New("has a port that is not from 1 to 65535")
	}
	return address, address.Scheme + "://" + net.JoinHostPort(strings.ToLower(address.Hostname()), strconv.FormatUint(port, 10)), nil
}
