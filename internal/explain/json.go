package explain

import "encoding/json"

// JSONName asks for JSON as a drawing. The root does not export it, since only the workbench reads it.
const JSONName = "json"

// JSON gives explanations as a list, for a program that draws them itself.
func JSON(explanations []Explanation) string {
	// A tree of strings cannot fail to encode.
	text, _ := json.Marshal(append([]Explanation{}, explanations...))
	return string(text) + "\n"
}
