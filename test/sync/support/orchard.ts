// The app that the tests sync, as each side declares it.
import type { Models } from './journey-data.ts';

export const orchardSource = `
enum HEALTH { Sound, Wilting, Dead }

validator Short { maxlen(40); }

persistent object Plot {
    @Short("too_long") string name;
    decimal hectares;
}

persistent object Tag {
    string code;
}

persistent object Tree {
    string variety;
    int ringCount;
    bool bearing;
    date planted;
    datetime lastPruned;
    HEALTH health;
    blob photo;
    @ManyToOne Plot plot via trees;
    @ManyToOne Tree graftedFrom via grafts;
    @OneToOne Tag tag via tree;
}
`;

export function orchardModels(): Models {
  return {
    plot: { name: 'text', hectares: 'number' },
    tag: { code: 'text' },
    tree: {
      variety: 'text',
      ring_count: 'integer',
      bearing: 'boolean',
      planted: 'date',
      last_pruned: 'datetime',
      health: ['Sound', 'Wilting', 'Dead'],
      photo: 'attachment',
      device_note: 'text',
      plot: '->plot',
      grafted_from: '->tree',
      tag: '->tag',
    },
  };
}
