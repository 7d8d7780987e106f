package input

// JSON returns the request as JSON, to be stored: the body that was read, or else what was
// built from a table. Either way each value keeps its spelling, which idempotency keys compare.
func (d *Document) JSON() []byte {
	if !d.built {
		return d.body
	}
	return d.root.appendJSON(make([]byte, 0, d.root.jsonSize()))
}

func (l *List) appendJSON(dst []byte) []byte {
	if l.single {
		return l.appendRow(dst, 0)
	}
	dst = append(dst, '[')
	for row := range l.len {
		if row > 0 {
			dst = append(dst, ',')
		}
		dst = l.appendRow(dst, row)
	}
	return append(dst, ']')
}

func (l *List) appendRow(dst []byte, row int) []byte {
	if l.shape.isScalar() {
		return append(dst, l.Values().At(row).Raw()...)
	}
	dst = append(dst, '{')
	empty := len(dst)
	for column, name := range l.shape.names {
		child, value := l.child(column, row), l.column(column).At(row)
		if child == nil && !value.Present() {
			continue
		}
		if len(dst) > empty {
			dst = append(dst, ',')
		}
		dst = append(append(append(dst, '"'), name...), `":`...)
		if child != nil {
			dst = child.appendJSON(dst)
		} else {
			dst = append(dst, value.Raw()...)
		}
	}
	return append(dst, '}')
}

// jsonSize is about what appendJSON appends for the root, so that it need not grow a large buffer.
func (l *List) jsonSize() int {
	size := len(l.doc.body)
	for column := range l.shape.names {
		if rows := l.child(column, 0); rows != nil {
			size += rows.len * len("{},")
			for field, name := range rows.shape.names {
				size += len(rows.cells[field]) * (len(name) + len(`"":,`))
			}
		}
	}
	return size
}
