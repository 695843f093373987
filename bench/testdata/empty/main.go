// Command empty is what the other programs are weighed against.
package main

import "fmt"

func main() { fmt.Println() }
