package kit

// ripples is the working space of a search that moves a whole row of tiles at a time.
type ripples struct {
	// ring is the tiles so many steps from the targets, and inner those one step nearer.
	ring, inner tileSet
	// ahead is the open tiles beyond the ring, and sought those of the units to order.
	ahead, sought tileSet
	// reached and met are the words of the ring, and of its sought tiles, laid over each other.
	reached, met uint64
}

// ripple orders all the free units within reach. They get the orders that flood would give, and
// much sooner, but it cannot tell which of two that are equally near comes first.
func (g *Game) ripple(units []*Unit, reach int, stance Stance, targets []Tile) (ordered int) {
	top, height := g.startRipple(stance, targets)
	if reach < 0 || height <= 0 {
		return 0
	}
	left := 0
	for _, u := range units {
		switch p := g.places[u.Tile]; {
		case u.Busy || g.sought.has(p):
		case g.ring.has(p):
			g.order(u.Tile, 0, stance).closer = [4]bool{}
			ordered++
		case g.ahead.has(p):
			g.sought.add(p)
			left++
		}
	}
	for steps := 1; steps <= reach && left > 0; steps++ {
		g.ring, g.inner = g.inner, g.ring
		if top, height = wrap(top-1, g.rows), height+2; height >= g.rows {
			top, height = 0, g.rows
		}
		reached, met := g.widen(top, height)
		if !reached {
			break
		} else if met {
			count := g.orderRing(steps, stance)
			ordered, left = ordered+count, left-count
		}
	}
	return ordered
}

// startRipple makes the targets the ring, and returns the rows that they span.
func (g *Game) startRipple(stance Stance, targets []Tile) (top, height int) {
	clear(g.ring)
	clear(g.inner)
	clear(g.sought)
	copy(g.ahead, g.passable(stance))
	top, bottom := g.rows, -1
	for _, t := range targets {
		if t != Nowhere {
			g.ring.add(g.places[t])
			g.ahead.remove(g.places[t])
			top, bottom = min(top, g.Row(t)), max(bottom, g.Row(t))
		}
	}
	return top, bottom - top + 1
}

// widen makes so many rows of the ring from the inner one. It reports whether that has any tiles, and any that are sought.
func (g *Game) widen(top, height int) (reached, met bool) {
	g.reached, g.met = 0, 0
	// Each end of a word adjoins the row's other word, or on a narrow board its own other end.
	width, otherWidth := min(g.cols, 64), (g.cols-1)&63+1
	for own, other := 0, len(g.ring)-g.rows-1; other >= 0; own, other = own+g.rows+1, other-g.rows-1 {
		lastRow := g.inner[own+g.rows-1]
		g.inner[own+g.rows] = g.inner[own]
		above := lastRow
		if top > 0 {
			above = g.inner[own+top-1]
		}
		count := min(height, g.rows-top)
		g.widenWords(own+top, other+top, count, above, width, otherWidth)
		if count < height {
			g.widenWords(own, other, height-count, lastRow, width, otherWidth)
		}
		width, otherWidth = otherWidth, width
	}
	return g.reached != 0, g.met != 0
}

func (r *ripples) widenWords(own, other, count int, above uint64, width, otherWidth int) {
	here, beneath, beside := r.inner[own], r.inner[own+1:][:count], r.inner[other:][:count]
	ring, ahead, sought := r.ring[own:][:count], r.ahead[own:][:count], r.sought[own:][:count]
	east, otherEast := uint64(1)<<((width-1)&63), (otherWidth-1)&63
	var reached, met uint64
	for i, below := range beneath {
		near := (above | below | here<<1 | here>>1 | beside[i]>>otherEast | -(beside[i]&1)&east) & ahead[i]
		ring[i] = near
		ahead[i] ^= near
		reached |= near
		met |= near & sought[i]
		above, here = here, below
	}
	r.reached, r.met = r.reached|reached, r.met|met
}

// orderRing orders the sought units on the ring, and counts them.
func (g *Game) orderRing(steps int, stance Stance) (count int) {
	for word := firstShared(g.ring, g.sought, 0); word >= 0; word = firstShared(g.ring, g.sought, word+1) {
		for met := g.ring[word] & g.sought[word]; met != 0; met &= met - 1 {
			t := g.lowestTile(word, met)
			u := g.order(t, steps, stance)
			for d, next := range &g.neighbours[t] {
				u.closer[d] = g.inner.has(g.places[next])
			}
			count++
		}
	}
	return count
}

// firstShared returns the first word, from start on, that has a tile of both sets, or -1.
func firstShared(a, b tileSet, start int) int {
	b = b[start:len(a)]
	for i, word := range a[start:] {
		if word&b[i] != 0 {
			return start + i
		}
	}
	return -1
}
