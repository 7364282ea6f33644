package bounds

var ring = []Bound{}
