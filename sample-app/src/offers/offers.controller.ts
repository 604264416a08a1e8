import { Body, Controller, NotFoundException, Param, Patch, Post } from '@nestjs/common';
import { ApiBasicAuth } from '@nestjs/swagger';
import { InjectRepository } from '@nestjs/typeorm';
import { Infer, Responds, ValidateRequest } from 'nestjs-rulebase';
import { Repository } from 'typeorm';
import { idParam } from '../common/id-param.js';
import { Offer } from './offer.entity.js';
import { StoreOffer, UpdateOffer } from './offer.requests.js';
import { offerResponse } from './offer.response.js';

@Controller('offers')
@ApiBasicAuth()
@ValidateRequest({ create: StoreOffer, update: UpdateOffer })
export class OffersController {
  constructor(@InjectRepository(Offer) private readonly offers: Repository<Offer>) {}

  @Post()
  @Responds(offerResponse)
  async create(@Body() fields: Infer<StoreOffer>): Promise<Offer> {
    const offer = this.offers.create(fields);
    await this.offers.insert(offer);
    return offer;
  }

  @Patch(':id')
  @ValidateRequest(idParam, { source: 'params' })
  @Responds(offerResponse)
  async update(@Param('id') id: number, @Body() changes: Infer<UpdateOffer>): Promise<Offer> {
    if (Object.keys(changes).length > 0) await this.offers.update(id, changes);
    const offer = await this.offers.findOneBy({ id });
    if (!offer) throw new NotFoundException(`There is no offer ${id}.`);
    return offer;
  }
}
