package handlers

import (
	"context"
	"net/http"

	"github.com/schedd/schedd/internal/problem/multicast"
)

func (s *Server) preview() endpoint {
	in := reader[*multicast.PreviewRequest]{layout: multicast.Kind.Layout, shape: multicast.Kind.RequestShape(), convert: multicast.ReadPreview}
	return admit(s, s.gate, in, func(w http.ResponseWriter, r *http.Request, request *multicast.PreviewRequest) error {
		var preview *multicast.Preview
		err := s.onWorker(r, func(context.Context) error {
			preview = request.Summarise()
			return nil
		})
		if err == nil {
			s.send(w, http.StatusOK, jsonType, preview.WriteJSON)
		}
		return err
	})
}
