// Package unidirectional holds one family of constructions.
package unidirectional

import "github.com/groombook/groombook/constructions/method"

// Methods lists the family's methods.
var Methods = []method.Method{}
