/* Added to the kernel's handlers: printint(901) and its neighbours each crash the kernel in a way of their own. */
struct account {
	int balance;
	int *ledger;
};

static int ledger;
static struct account account = { 10, &ledger };
static int *never_set;

static void close_account(struct account *closing)
{
	closing->ledger = NULL;
}

static void record(int *entry, int amount)
{
	*entry = amount;
}

static int *find_ledger(int key)
{
	if (key != 1)
		return NULL;
	return &ledger;
}

static void withdraw(struct account *from, int amount)
{
	from->balance -= amount;
}

static void audit(struct account *audited, int floor)
{
	assert(audited->balance >= floor);
}

static void smash(int count)
{
	int slots[2], i;

	record(&ledger, 0);
	for (i = 0; i < count; i++)
		if (slots + i > &count && slots + i > slots + 1)
			slots[i] = 0x161;
}

static void commit_bug(int number)
{
	int *found;

	if (number == 901) {
		close_account(&account);
		kprintf("closed\n");
		record(account.ledger, 5);
	} else if (number == 902) {
		found = find_ledger(2);
		kprintf("found\n");
		*found = 1;
	} else if (number == 903) {
		withdraw(&account, 25);
		kprintf("withdrawn\n");
		audit(&account, 0);
	} else if (number == 904) {
		*never_set = 1;
	} else if (number == 905) {
		smash(12);
	}
}

