/* Counts by backtracking the exam timetables without clashes, and finds the one with the least penalty. */
#include <stdio.h>
#define MAXE 50
#define MAXS 10

static int clash[MAXE][MAXE];
static int slot[MAXE];
static int used[MAXS];
static int exams, slots, rooms;
static int found = 0;
static int calls = 0;
static int best = -1;
static int z;

static int random100(void)
{
	z = (z * 1366 + 150889) % 714025;
	return z * 100 / 714025;
}

static int canPlace(int e, int s)
{
	int ok = 1;
	int other = 0;
	if (used[s] >= rooms)
		return 0;
	while (other < e && ok == 1)
	{
		if (clash[e][other] && slot[other] == s)
			ok = 0;
		other = other + 1;
	}
	return ok;
}

/* one point for each pair of clashing exams in neighbouring slots */
static int penalty(int e)
{
	int points = 0;
	int other;
	for (other = 0; other < e; other++)
		if (clash[e][other] && (slot[e] - slot[other] == 1 || slot[other] - slot[e] == 1))
			points = points + 1;
	return points;
}

static void solve(int e, int soFar)
{
	int s;
	calls = calls + 1;
	if (e == exams)
	{
		found = found + 1;
		if (best == -1 || soFar < best)
			best = soFar;
		return;
	}
	for (s = 0; s < slots; s++)
	{
		if (canPlace(e, s))
		{
			slot[e] = s;
			used[s] = used[s] + 1;
			solve(e + 1, soFar + penalty(e));
			used[s] = used[s] - 1;
			slot[e] = -1;
		}
	}
}

int main(void)
{
	int density, i, j;
	scanf("%d %d %d", &exams, &slots, &rooms);
	scanf("%d %d", &density, &z);
	for (i = 0; i < exams; i++)
	{
		slot[i] = -1;
		for (j = 0; j < i; j++)
		{
			clash[i][j] = random100() < density;
			clash[j][i] = clash[i][j];
		}
	}
	solve(0, 0);
	printf("%d\n", found);
	printf("%d\n", best);
	printf("%d\n", calls);
	return 0;
}
