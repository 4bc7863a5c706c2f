package device

import (
	"net"
	"path/filepath"
	"strings"
	"testing"
)

func TestAServerThatHangsUpIsAPlainError(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s")
	server, err := net.Listen("unix", path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = server.Close() }()
	go func() {
		if client, err := server.Accept(); err == nil {
			_, _ = client.Read(make([]byte, 4096))
			_ = client.(*net.UnixConn).CloseWrite()
			t.Cleanup(func() { _ = client.Close() })
		}
	}()
	t.Setenv("PULSE_SERVER", path+"-absent unix:"+path)
	if _, err := Open(Options{Backend: "pulse"}); err == nil || !strings.Contains(err.Error(), "does not answer") {
		t.Errorf("got %v", err)
	}
}

func TestServerAddresses(t *testing.T) {
	for text, want := range map[string]string{
		"/run/pulse":             "unix /run/pulse",
		"{1f3a}unix:/run/pulse":  "unix /run/pulse",
		"localhost":              "tcp localhost:4713",
		"localhost:99":           "tcp localhost:99",
		"tcp4:127.0.0.1":         "tcp4 127.0.0.1:4713",
		"{1f3a}tcp6:[::1]:24713": "tcp6 [::1]:24713",
	} {
		if network, address := pulseAddress(text); network+" "+address != want {
			t.Errorf("%s gives %s %s", text, network, address)
		}
	}
}
