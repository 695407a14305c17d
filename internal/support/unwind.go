package support

type failure[Owner any] struct{ err error }

// Fail ends the nearest Catch of the same owner, unless the error is nil. An owner is any type of the caller's,
// so that one package never catches what another raises.
func Fail[Owner any](err error) {
	if err != nil {
		panic(failure[Owner]{err})
	}
}

// Must returns the value, or else fails.
func Must[Owner, T any](value T, err error) T {
	Fail[Owner](err)
	return value
}

// Catch returns the error, if any, that ends run.
func Catch[Owner any](run func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure[Owner]:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	run()
	return nil
}
