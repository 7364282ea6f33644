package bounds

var unidirectional = []Bound{}
