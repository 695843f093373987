package main

func Example() {
	main()
	// Output:
	// [{fruit [{apple []} {pear []}]} {nuts []}] <nil>
	// 3:3: got "42", want name
	//    3 |   42
	//      |   ^
}
