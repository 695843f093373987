typedef int T; // note1
/* note2 */
T item1;
{
	int item2; a * b;
	{ }
}
char item3;
