package kit

import (
	"cmp"
	"fmt"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/goccy/go-yaml"

	"ptt-tui/engine/internal/files/form"
)

type registry string

const (
	npm        registry = "npm"
	condaForge registry = "conda-forge"
)

// fileName is what the registry calls the package's archive.
func (s source) fileName() string {
	if s.registry == condaForge {
		return fmt.Sprintf("%s-%s-%s.conda", s.name, s.version, s.build)
	}
	return fmt.Sprintf("%s-%s.tgz", path.Base(s.name), s.version)
}

// address is where this user's settings say that the archive is to be had.
func (s source) address() (*url.URL, error) {
	var base, folder string
	if s.registry == condaForge {
		base, folder = condaServer(), "conda-forge/"+s.subdir
	} else {
		base, folder = npmServer(s.name), s.name+"/-"
	}
	server, err := url.Parse(base)
	if err != nil || server.Host == "" || server.Scheme != "http" && server.Scheme != "https" {
		// The setting is not repeated, since it may hold a password.
		return nil, form.Errorf("the server that your settings name for %s is not an address that starts with https:// or http://", s.registry)
	}
	return server.JoinPath(folder, s.fileName()), nil
}

// npmServer follows npm: a scope's registry comes before the general one, and the environment before the user's file.
func npmServer(name string) string {
	settings := npmSettings()
	scope, _, _ := strings.Cut(name, "/")
	return cmp.Or(npmVariable(scope+":registry"), settings[scope+":registry"],
		npmVariable("registry"), settings["registry"], "https://registry.npmjs.org")
}

func npmVariable(key string) string {
	name := "npm_config_" + key
	return cmp.Or(os.Getenv(name), os.Getenv(strings.ToUpper(name)))
}

var npmReference = regexp.MustCompile(`\$\{[^}]+\}`)

// npmSettings reads the user's .npmrc. Most users have none.
func npmSettings() map[string]string {
	text, _ := os.ReadFile(cmp.Or(npmVariable("userconfig"), inHome(".npmrc")))
	settings := map[string]string{}
	for line := range strings.Lines(strings.TrimPrefix(string(text), "\ufeff")) {
		key, value, _ := strings.Cut(line, "=")
		words := strings.Fields(value) // a comment may follow
		if len(words) > 0 {
			settings[strings.TrimSpace(key)] = npmReference.ReplaceAllStringFunc(strings.Trim(words[0], `"'`), os.ExpandEnv)
		}
	}
	return settings
}

// condaServer follows conda's channel_alias.
func condaServer() string {
	var settings struct {
		Alias string `yaml:"channel_alias"`
	}
	if text, err := os.ReadFile(inHome(".condarc")); err == nil {
		_ = yaml.Unmarshal(text, &settings) // a file that conda cannot read names no server
	}
	return cmp.Or(os.Getenv("CONDA_CHANNEL_ALIAS"), settings.Alias, "https://conda.anaconda.org")
}

// inHome is empty for a user who has no home.
func inHome(name string) string {
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, name)
}
