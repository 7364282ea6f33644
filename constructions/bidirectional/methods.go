// Package bidirectional holds one family of constructions.
package bidirectional

import "github.com/groombook/groombook/constructions/method"

// Methods lists the family's methods.
var Methods = []method.Method{}
