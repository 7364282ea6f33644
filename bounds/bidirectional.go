package bounds

var bidirectional = []Bound{}
