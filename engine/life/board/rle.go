package board

import (
	"errors"
	"math/bits"
	"strconv"
)

// AppendRLE appends the board in Life's usual run-length text: "." is a dead cell, "A" one of
// the given colour, "B" one of the other, "$" ends a row and "!" the board. A number repeats what follows it.
func (b *Board) AppendRLE(dst []byte, colourA int) []byte {
	own, enemy := &b.planes[b.current][colourA], &b.planes[b.current][1-colourA]
	lastRow := 0
	for y := range Size {
		// The run of live cells that has yet to be written ends before end.
		letter, length, end := byte(0), 0, 0
		for column := 1; column <= columns; column++ {
			if (own.used[column]|enemy.used[column])>>(y/tileHeight)&1 == 0 {
				continue
			}
			theirs := enemy.words[column][y+1]
			for word := own.words[column][y+1] | theirs; word != 0; word &= word - 1 {
				bit := bits.TrailingZeros64(word)
				x, next := (column-1)*64+bit, 'A'+byte(theirs>>bit&1)
				if x != end || next != letter {
					dst = appendRun(appendRun(appendRun(dst, y-lastRow, '$'), length, letter), x-end, '.')
					lastRow, letter, length = y, next, 0
				}
				length++
				end = x + 1
			}
		}
		dst = appendRun(dst, length, letter)
	}
	return append(dst, '!')
}

func appendRun(dst []byte, length int, letter byte) []byte {
	switch length {
	case 0:
		return dst
	case 1:
		return append(dst, letter)
	}
	return append(strconv.AppendInt(dst, int64(length), 10), letter)
}

// ReadRLE calls visit for each live cell of what AppendRLE wrote. "A" is colour 0.
func ReadRLE(text string, visit func(colour, x, y int)) error {
	x, y, number := 0, 0, 0
	for i := range len(text) {
		letter, length := text[i], max(number, 1)
		switch {
		case letter >= '0' && letter <= '9' && number <= Size:
			number = 10*number + int(letter-'0')
			continue
		case letter == '!':
			return nil
		case letter == '$':
			x, y = 0, y+length
		case letter == '.':
			x += length
		case (letter == 'A' || letter == 'B') && x+length <= Size && y < Size:
			for end := x + length; x < end; x++ {
				visit(int(letter-'A'), x, y)
			}
		default:
			return errors.New("the board's text has an unknown letter, or leaves the board")
		}
		number = 0
	}
	return errors.New(`the board's text does not end in "!"`)
}
