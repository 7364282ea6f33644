package expression

type function func(arguments []any) (any, error)

var functions = map[string]function{}
