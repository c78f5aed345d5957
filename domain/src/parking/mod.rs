//! Car parks: where they are, what they cost and whether there is room.
