// Package dense holds one family of constructions.
package dense

import "github.com/groombook/groombook/constructions/method"

// Methods lists the family's methods.
var Methods = []method.Method{}
