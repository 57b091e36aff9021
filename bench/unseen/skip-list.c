/* A set of integers as a skip list in arrays, with a free list for deleted nodes. */
#include <stdio.h>

#define MAX_NODES 10000
#define LEVELS 10
#define NIL (-1)
#define HEAD 0
#define INFINITE 1000000000

static int node_key[MAX_NODES];
static int node_height[MAX_NODES];
static int forward[MAX_NODES][LEVELS];
static int path[LEVELS];
static int nodes_used = 1;
static int free_list = NIL;
static int lcg;

static int roll(int sides) {
   lcg = (lcg * 1861 + 49297) % 1048573;
   return (lcg / 16) % sides;
}

static int get_key(int node) {
   if (node == NIL) return INFINITE;
   return node_key[node];
}

static int get_next(int node, int level) {
   if (node == NIL || level >= node_height[node]) return NIL;
   return forward[node][level];
}

static void set_next(int node, int level, int target) {
   if (node != NIL) forward[node][level] = target;
}

static int new_node(int key) {
   int node = free_list;
   int height = 1;
   if (node != NIL) {
      free_list = forward[node][0];
   } else {
      node = nodes_used;
      nodes_used = nodes_used + 1;
   }
   while (height < LEVELS && roll(2) == 0) height = height + 1;
   node_key[node] = key;
   node_height[node] = height;
   return node;
}

/* Returns the first node not below key and leaves its predecessors in path. */
static int locate(int key) {
   int cur = HEAD;
   int level;
   for (level = LEVELS - 1; level > -1; level--) {
      while (get_key(get_next(cur, level)) < key) cur = get_next(cur, level);
      path[level] = cur;
   }
   return get_next(cur, 0);
}

static int insert_key(int key) {
   int node;
   int level;
   if (get_key(locate(key)) == key) return 0;
   node = new_node(key);
   for (level = 0; level < node_height[node]; level++) {
      set_next(node, level, get_next(path[level], level));
      set_next(path[level], level, node);
   }
   return 1;
}

static int delete_key(int key) {
   int node = locate(key);
   int level = 0;
   if (get_key(node) != key) return 0;
   while (level < LEVELS && get_next(path[level], level) == node) {
      set_next(path[level], level, get_next(node, level));
      level = level + 1;
   }
   set_next(node, 0, free_list);
   free_list = node;
   return 1;
}

int main(void) {
   int operations;
   int key_range;
   int choice;
   int key;
   int walker;
   int length = 0;
   int hits = 0;
   int digest = 0;
   int level, op;

   scanf("%d", &operations);
   scanf("%d", &key_range);
   scanf("%d", &lcg);
   node_height[HEAD] = LEVELS;
   for (level = 0; level < LEVELS; level++) set_next(HEAD, level, NIL);

   for (op = 0; op < operations; op++) {
      choice = roll(10);
      key = roll(key_range);
      if (choice < 5) {
         if (insert_key(key)) length = length + 1;
      } else if (choice < 7) {
         if (delete_key(key)) length = length - 1;
      } else if (get_key(locate(key)) == key) {
         hits = hits + 1;
      }
   }

   walker = get_next(HEAD, 0);
   while (walker != NIL) {
      digest = (digest * 37 + get_key(walker)) % 1000003;
      walker = get_next(walker, 0);
   }
   printf("%d", length); printf(" "); printf("%d", nodes_used); printf("\n");
   printf("%d", hits); printf("\n");
   printf("%d", digest); printf("\n");
   return 0;
}
