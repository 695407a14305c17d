package server

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"sync"

	"github.com/qtrans/qtrans/internal/cli/request"
)

// uploads are the models that a server without a database has been sent. They are only in memory.
type uploads struct {
	mu     sync.Mutex
	byName map[string]*upload
	room   request.Size
}

type upload struct{ content, encoding string }

func (u *uploads) names() []string {
	u.mu.Lock()
	defer u.mu.Unlock()
	return slices.Sorted(maps.Keys(u.byName))
}

// get returns nil if there is none.
func (u *uploads) get(name string) *upload {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.byName[name]
}

func (u *uploads) put(name string, sent *upload) (isNew bool, _ error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	size := len(sent.content)
	for other, kept := range u.byName {
		if other != name {
			size += len(kept.content)
		}
	}
	if size > int(u.room) {
		return false, refusal(http.StatusRequestEntityTooLarge, fmt.Sprintf("the uploads together would be larger than %v", u.room),
			"delete one, or start the server with a database or a larger --max-upload")
	}
	if u.byName == nil {
		u.byName = map[string]*upload{}
	}
	isNew, u.byName[name] = u.byName[name] == nil, sent
	return isNew, nil
}

func (u *uploads) remove(name string) error {
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.byName[name] == nil {
		return noModel(name, slices.Collect(maps.Keys(u.byName)))
	}
	delete(u.byName, name)
	return nil
}
