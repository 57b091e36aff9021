/* Plays games of Reversi between a greedy player and a random one. */
#include <stdio.h>
#define MX 20
#define EMPTY 0

static int g[MX][MX];
static int dr[8] = {-1,-1,-1,0,0,1,1,1};
static int dc[8] = {-1,0,1,-1,1,-1,0,1};
static int sz;
static int sd;

static int rn(int m){ sd=(sd*106+1283)%6075; return sd*m/6075; }
static int inside(int r,int c){ return r>=0 && c>=0 && r<sz && c<sz; }
static int at(int r,int c){ if(!inside(r,c)) return -1; return g[r][c]; }

static int run(int r,int c,int d,int me){
    int cnt=0;
    r=r+dr[d]; c=c+dc[d];
    while(at(r,c)==3-me){
        cnt=cnt+1;
        r=r+dr[d]; c=c+dc[d];
    }
    if(at(r,c)==me) return cnt;
    return 0;
}

static int gain(int r,int c,int me){
    int t=0,d;
    if(at(r,c)!=EMPTY) return 0;
    for(d=0;d<8;d++) t=t+run(r,c,d,me);
    return t;
}

static int turn(int me){
    int br=-1,bc=-1,bv=0,v,len,r,c,d,k;
    for(r=0;r<sz;r++) for(c=0;c<sz;c++){
        v=gain(r,c,me);
        if(v>0){
            if(me==2) v=1+rn(100);
            else if((r==0||r==sz-1)&&(c==0||c==sz-1)) v=v+20;
            if(v>bv){ bv=v; br=r; bc=c; }
        }
    }
    if(br<0) return 0;
    for(d=0;d<8;d++){
        len=run(br,bc,d,me);
        for(k=1;k<len+1;k++) g[br+k*dr[d]][bc+k*dc[d]]=me;
    }
    g[br][bc]=me;
    return 1;
}

static int count(int who){
    int t=0,r,c;
    for(r=0;r<sz;r++) for(c=0;c<sz;c++) if(g[r][c]==who) t=t+1;
    return t;
}

int main(void){
    int games,me,passes,h,moves=0,r,c;
    scanf("%d %d %d",&sz,&games,&sd);
    while(games>0){
        for(r=0;r<MX;r++) for(c=0;c<MX;c++) g[r][c]=EMPTY;
        h=sz/2;
        g[h-1][h-1]=2; g[h][h]=2; g[h-1][h]=1; g[h][h-1]=1;
        me=1; passes=0;
        while(passes<2){
            if(turn(me)){ passes=0; moves=moves+1; }
            else passes=passes+1;
            me=3-me;
        }
        printf("%d %d\n",count(1),count(2));
        games=games-1;
    }
    printf("%d\n",moves);
    return 0;
}
