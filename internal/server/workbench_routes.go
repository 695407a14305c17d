package server

// addWorkbenchRoutes adds the page to s.public, and the routes that only it needs.
func (s *Server) addWorkbenchRoutes() {}
