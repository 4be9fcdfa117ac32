"""Steam injectors: a jet of steam condenses in the feed water and drives it along."""
