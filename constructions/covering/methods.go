// Package covering holds one family of constructions.
package covering

import "github.com/groombook/groombook/constructions/method"

// Methods lists the family's methods.
var Methods = []method.Method{}
