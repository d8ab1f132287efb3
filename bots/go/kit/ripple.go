package kit

// ripples is the working space of a search that moves a whole row of tiles at a time.
type ripples struct {
	// ring is the tiles at the current number of steps from the targets, and inner those one step nearer.
	ring, inner tileSet
	// ahead is the open tiles beyond the ring, and sought those of the units still to order.
	ahead, sought tileSet
	// soughtWords are the words of sought that are not empty.
	soughtWords []uint16
}

// ripple orders all the free units within reach. It gives the same orders as flood and is much faster, but it cannot
// rank two units that are equally near, so it does not support a limit.
func (g *Game) ripple(units []*Unit, reach int, stance Stance, targets []Tile) (ordered int) {
	top, height := g.startRipple(stance, targets)
	if reach < 0 || height <= 0 {
		return 0
	}
	for _, u := range units {
		switch p := g.places[u.Tile]; {
		case u.Busy || g.sought.has(p):
		case g.ring.has(p):
			g.order(u.Tile, 0, stance).closer = [4]bool{}
			ordered++
		case g.ahead.has(p):
			if g.sought[p.word] == 0 {
				g.soughtWords = append(g.soughtWords, p.word)
			}
			g.sought.add(p)
		}
	}
	for steps := 1; steps <= reach && len(g.soughtWords) > 0; steps++ {
		g.ring, g.inner = g.inner, g.ring
		top, height = wrap(top-1, g.rows), height+2
		if height >= g.rows {
			top, height = 0, g.rows
		}
		if !g.growRing(top, height) {
			break
		}
		ordered += g.orderRing(steps, stance)
	}
	return ordered
}

// startRipple makes the targets the ring, and returns the rows that they span.
func (g *Game) startRipple(stance Stance, targets []Tile) (top, height int) {
	clear(g.ring)
	clear(g.inner)
	clear(g.sought)
	g.soughtWords = g.soughtWords[:0]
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

// growRing computes height rows of the ring from the inner ring. It reports whether the new ring has any tiles.
func (g *Game) growRing(top, height int) bool {
	var reached uint64
	// Each end of a word is next to the row's other word, or on a narrow board its own other end.
	width, otherWidth := min(g.cols, 64), (g.cols-1)&63+1
	for own, other := 0, len(g.ring)-g.rows-1; other >= 0; own, other = own+g.rows+1, other-g.rows-1 {
		lastRow := g.inner[own+g.rows-1]
		g.inner[own+g.rows] = g.inner[own]
		above := lastRow
		if top > 0 {
			above = g.inner[own+top-1]
		}
		count := min(height, g.rows-top)
		reached |= g.growRingWords(own+top, other+top, count, above, width, otherWidth)
		if count < height {
			reached |= g.growRingWords(own, other, height-count, lastRow, width, otherWidth)
		}
		width, otherWidth = otherWidth, width
	}
	return reached != 0
}

// growRingWords returns the bitwise OR of the words that it computed.
func (r *ripples) growRingWords(own, other, count int, above uint64, width, otherWidth int) (reached uint64) {
	here, beneath := r.inner[own], r.inner[own+1:][:count]
	ring, ahead := r.ring[own:][:count], r.ahead[own:][:count]
	east, otherEast := (width-1)&63, (otherWidth-1)&63
	if own == other {
		// The same as below, but with few enough values to stay in the processor's registers.
		for i, below := range beneath {
			near := (above | below | here<<1 | here>>1 | here>>east | here<<east) & ahead[i]
			ring[i], ahead[i] = near, ahead[i]^near
			reached, above, here = reached|near, here, below
		}
		return reached
	}
	beside, eastBit := r.inner[other:][:count], uint64(1)<<east
	for i, below := range beneath {
		near := (above | below | here<<1 | here>>1 | beside[i]>>otherEast | -(beside[i]&1)&eastBit) & ahead[i]
		ring[i], ahead[i] = near, ahead[i]^near
		reached, above, here = reached|near, here, below
	}
	return reached
}

// orderRing orders the sought units on the ring, and counts them.
func (g *Game) orderRing(steps int, stance Stance) (count int) {
	for k := lastOverlap(g.ring, g.sought, g.soughtWords); k >= 0; k = lastOverlap(g.ring, g.sought, g.soughtWords[:k]) {
		word := g.soughtWords[k]
		for met := g.ring[word] & g.sought[word]; met != 0; met &= met - 1 {
			t := g.lowestTile(int(word), met)
			u := g.order(t, steps, stance)
			for d, next := range &g.neighbours[t] {
				u.closer[d] = g.inner.has(g.places[next])
			}
			count++
		}
		g.sought[word] &^= g.ring[word]
		if g.sought[word] == 0 {
			last := len(g.soughtWords) - 1
			g.soughtWords[k] = g.soughtWords[last]
			g.soughtWords = g.soughtWords[:last]
		}
	}
	return count
}

// lastOverlap returns the index in the list of the last word that has a tile of both sets, or -1.
func lastOverlap(a, b tileSet, words []uint16) int {
	b = b[:len(a)]
	for k := len(words) - 1; k >= 0; k-- {
		if word := words[k]; a[word]&b[word] != 0 {
			return k
		}
	}
	return -1
}
